// JSON-RPC and the protocol's methods. No state is kept between messages, so one server answers
// both the revisions that begin with `initialize` and those that name themselves in each request.
#pragma once

#include "engine/cli/mcp/tools.h"

namespace vaultq::cli::mcp {

// The response to a message or a batch; null if it needs none.
Value Respond(const Value& message, const Toolbox& tools, const Cancellation& cancellation);

// The response to a line that is not JSON.
Value Unreadable(std::string_view reason);

}  // namespace vaultq::cli::mcp
