// What a model is told about each tool, and the check of its arguments against that.
#pragma once

#include <string_view>

#include "vaultq/value.h"

namespace vaultq::cli::mcp {

// A list of tools, as tools/list gives it.
const Value& ToolDefinitions(bool allows_writes);

// `arguments`, with the defaults of the tool's schema filled in.
Result<Value> CheckArguments(const Value& tool, const Value& arguments);

}  // namespace vaultq::cli::mcp
