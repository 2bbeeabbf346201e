// The tools that the server offers.
#pragma once

#include <chrono>
#include <optional>
#include <string_view>

#include "vaultq/vault.h"

namespace vaultq::cli::mcp {

struct Toolbox {
  // The result of tools/call, or nothing if there is no such tool. Wrong arguments and failed
  // queries are results too, so that the model gets to read them.
  std::optional<Map> Call(std::string_view name, const Value& arguments,
                          const Cancellation& cancellation) const;

  Vault vault;
  RunOptions options;
  bool refresh = true;
  bool allows_writes = false;
  std::optional<std::chrono::steady_clock::duration> timeout;  // The most that a call may ask for.
};

}  // namespace vaultq::cli::mcp
