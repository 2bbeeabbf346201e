// Values as the text that a template shows.
#pragma once

#include <string>

#include "parser/syntax/tree.h"
#include "vaultq/limits.h"

namespace vaultq::engine {

// Throws Failure rather than let `out` grow much past Limits::value_bytes.
void AppendPrinted(const Value& value, syntax::TextStyle style, const Limits& limits,
                   std::string& out);
std::string Printed(const Value& value, syntax::TextStyle style, const Limits& limits);

}  // namespace vaultq::engine
