// How Dataview reads and shows dates, and counts with them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/dialects/dataview/time/durations.h"
#include "vaultq/value.h"

namespace vaultq::engine::dataview {

using Date = Value::Date;

// From 2024-03 to 2024-03-14T09:30:00.250+02:00. It shortens `text` by what it reads.
std::optional<Date> TakeDate(std::string_view& text);
// All of `text` as such a date, or as a shorthand such as "today".
std::optional<Date> ReadDate(std::string_view text, const Date& now);

// "March 14, 2024" or "9:30 AM - March 14, 2024"
std::string DateText(const Date& date);

// Throws if the result is outside the calendar.
Date Plus(const Date& date, const Duration& duration);
Duration Minus(const Date& left, const Date& right);

}  // namespace vaultq::engine::dataview
