// Durations, which keep a part for each unit. The factors between units are a rule of thumb, and do
// not agree: a month is 4 weeks, but 30 days.
#pragma once

#include <string>
#include <string_view>

#include "vaultq/value.h"

namespace vaultq::engine::dataview {

using Duration = Value::Duration;

// "year" to "millisecond".
std::string_view UnitName(Duration::Unit unit);

// All of the duration in that unit, with a fraction.
double TotalIn(Duration::Unit unit, const Duration& duration);
inline double LengthOf(const Duration& duration) {
  return TotalIn(Duration::kMilliseconds, duration);
}

// With whole parts that have the sign of its length, each below the factor to the unit above.
Duration Normalised(const Duration& duration);
Duration Negated(Duration duration);

// "1 week, 3 days"
std::string DurationText(const Duration& duration);
// By runs of y M w d h m s S, and text in single quotes.
std::string FormatDuration(const Duration& duration, std::string_view format);

}  // namespace vaultq::engine::dataview
