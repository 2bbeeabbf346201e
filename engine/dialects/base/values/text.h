// Values as text, and as the host gets them.
#pragma once

#include <string>

#include "engine/language/meaning.h"
#include "vaultq/value.h"

namespace vaultq::engine::base {

// These throw Failure beyond Limits::value_bytes.
void AppendText(const Value& value, const Context& context, std::string& out);
std::string TextOf(const Value& value, const Context& context);
// The same, but empty for null.
std::string CellText(const Value& value, const Context& context);

// A duration in ISO 8601, and what else JSON lacks as its text. Links and dates stay, where ToJson
// gives that text.
Value Exported(const Value& value, const Context& context);

}  // namespace vaultq::engine::base
