// JSON-RPC and the protocol's methods. One server answers both the revisions that begin with
// `initialize` and those that name themselves in each request.
#pragma once

#include <atomic>
#include <string>
#include <string_view>
#include <utility>

#include "engine/cli/mcp/tools.h"

namespace vaultq::cli::mcp {

struct Message {
  Value value;
  std::string id;  // As written; empty if it has none that is valid.
  Cancellation cancellation;
};

// Responses are JSON. Any thread may ask for one.
class Protocol {
 public:
  explicit Protocol(Toolbox tools) : tools_(std::move(tools)) {}

  // Empty if it needs none.
  std::string Respond(const Message& message);
  // To a line that is not JSON, or is beyond a limit.
  std::string Refuse(const Diagnostic& reason, std::string_view id) const;

 private:
  Map Answer(const Message& message);
  Map Initialize(const Value& params);
  std::string Response(std::string_view id, std::string_view member, const Value& body) const;

  const Toolbox tools_;
  // JSON-RPC has null for an id that could not be read. Since 2025-11-25, MCP leaves it out.
  std::atomic<bool> has_null_id_ = false;
};

}  // namespace vaultq::cli::mcp
