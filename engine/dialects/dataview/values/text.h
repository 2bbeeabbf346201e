// The text of a value. Each function throws beyond Limits::value_bytes.
#pragma once

#include <string>

#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine::dataview {

void AppendText(const Value& value, const Limits& limits, std::string& out);
std::string TextOf(const Value& value, const Limits& limits);

// What a link shows: its display, else its file's name and its subpath.
std::string Shown(const Value::Link& link);

// `value` as the host gets it: its links have a display, and its dates say whether they have a
// time.
Value Exported(const Value& value, const Limits& limits);

}  // namespace vaultq::engine::dataview
