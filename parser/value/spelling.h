// Dates, durations and links as the text that JSON holds for them.
#pragma once

#include <string>

#include "vaultq/value.h"

namespace vaultq {

// 2024-03-14, then T09:30:00 if it has a time, .250 if that has milliseconds, and a zone of its
// own.
std::string SpellDate(const Value::Date& date);
// Each part that is not zero, with its own sign and fraction: P1Y2M1W3DT4H, PT-1.5H, PT0S.
std::string SpellDuration(const Value::Duration& duration);
std::string SpellLink(const Value::Link& link);

}  // namespace vaultq
