// Days and dates as ISO 8601 text.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "engine/language/calendar/days.h"
#include "vaultq/value.h"

namespace vaultq::engine::calendar {

inline constexpr std::size_t kDayTextSize = 10;

// The number that `count` digits at `offset` spell; -1 if they are not all there.
int DigitsAt(std::string_view text, std::size_t offset, std::size_t count);

// The day, if it exists, that all of `text` gives as YYYY-MM-DD.
std::optional<Day> ReadDay(std::string_view text);
std::string DayText(Day day);
// "2024-03-14T09:30:00.250", in the date's own zone.
std::string TimestampText(const Value::Date& date);

// Which shortenings and variants of 2024-03-14T09:30:00.250+02:00 an app reads. Each reads the day
// alone, a time with or without seconds, and no zone or `Z` after seconds.
struct IsoForm {
  std::string_view before_time = "T";  // Any one of these.
  bool month_alone = false;            // 2024-03
  bool hour_alone = false;             // 2024-03-14T09
  bool any_fraction = false;           // Else it has three digits.
  bool zone_after_minutes = false;     // 09:30Z
  bool zone_of_hours = false;          // +2 and +02
};

// The date that all of `text` gives. It is local unless it has a zone, and `has_time` if it has
// one.
std::optional<Value::Date> ReadIsoDate(std::string_view text, const IsoForm& form);
// The same for the longest start of `text` that has the form, which is then taken off it.
std::optional<Value::Date> TakeIsoDate(std::string_view& text, const IsoForm& form);

}  // namespace vaultq::engine::calendar
