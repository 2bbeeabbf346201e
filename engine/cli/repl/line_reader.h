// Reads the prompt's input, with editing, history and completion on a terminal.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/cli/output/stream.h"

namespace vaultq::cli {

struct Completions {
  std::size_t replaced = 0;  // How many bytes before the cursor each candidate stands for.
  std::vector<std::string> candidates;
};

class LineReader {
 public:
  // Is given the line up to the cursor.
  using Completer = std::function<Completions(std::string_view)>;

  // Reads standard input as it comes, and shows prompts on `screen` if there is one.
  static std::unique_ptr<LineReader> Plain(Stream* screen);
  // Null if libedit is not installed. `screen` is the terminal on standard error.
  static std::unique_ptr<LineReader> Editing(Stream& screen, const std::string& vault_root,
                                             Completer completer);

  virtual ~LineReader() = default;

  // A line without its line break; nothing at the end of the input or after a signal.
  virtual std::optional<std::string> Read(std::string_view prompt) = 0;
  virtual void Remember(const std::string& /*entry*/) {}
};

}  // namespace vaultq::cli
