// Expressions and rendered text, for every command that prints them.
#pragma once

#include "engine/cli/session/session.h"

namespace vaultq::cli {

Value EvaluateExpression(Session& session, const Input& input);
Value EvaluateTemplate(Session& session, const Input& input);

// Prints `text` exactly, or as a JSON string if --format itself asks for JSON.
void PrintRendered(Session& session, const std::string& text);

}  // namespace vaultq::cli
