// Values as text, for dialects and functions to share. Each throws Failure rather than let a text
// grow much past Limits::value_bytes.
#pragma once

#include <string>
#include <string_view>

#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine {

void AppendWithin(std::string_view text, const Limits& limits, std::string& out);

// As Java writes collections: [1, null, a] and {k=v}. Null itself is "null" only if `spells_null`.
void AppendBracketed(const Value& value, bool spells_null, const Limits& limits, std::string& out);
std::string Bracketed(const Value& value, const Limits& limits);  // With null as nothing.

}  // namespace vaultq::engine
