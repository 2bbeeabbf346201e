// Writing and reading dates by a pattern such as "yyyy-MM-dd". Names are English.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "vaultq/value.h"

namespace vaultq::engine::calendar {

// The tokens that patterns have, and how they quote text.
struct Notation;
extern const Notation kLuxon;   // As Dataview has it: yyyy-MM-dd 'at' HH:mm.
extern const Notation kMoment;  // As Obsidian has it: YYYY-MM-DD [at] HH:mm.

// In the date's own zone. What is no token is copied. A pattern of n bytes gives at most 32n.
std::string FormatDate(const Value::Date& date, std::string_view pattern, const Notation& notation);

// The local date that all of `text` gives. Units larger than any given are those of `now`, and
// smaller ones are at their least. Nothing if it does not fit, or the date does not exist, or the
// weekday is wrong. Seconds since 1970 and weeks that start on Sunday are not read.
std::optional<Value::Date> ParseDate(std::string_view text, std::string_view pattern,
                                     const Notation& notation, const Value::Date& now);

}  // namespace vaultq::engine::calendar
