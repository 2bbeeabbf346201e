// Dates as values: an instant, and what the clock on the wall shows then in its zone.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "engine/language/calendar/days.h"
#include "vaultq/value.h"

namespace vaultq::engine::calendar {

inline constexpr std::int64_t kSecond = 1000;  // In milliseconds.
inline constexpr std::int64_t kMinute = 60 * kSecond;
inline constexpr std::int64_t kHour = 60 * kMinute;
inline constexpr std::int64_t kDay = 24 * kHour;

// What a calendar and a clock show.
struct WallTime {
  Day day;
  std::int64_t time = 0;  // In milliseconds, below kDay.

  int hour() const { return static_cast<int>(time / kHour); }
  int minute() const { return static_cast<int>(time % kHour / kMinute); }
  int second() const { return static_cast<int>(time % kMinute / kSecond); }
  int millisecond() const { return static_cast<int>(time % kSecond); }
};

// In the date's own zone.
WallTime WallTimeOf(const Value::Date& date);
inline Day DayOf(const Value::Date& date) { return WallTimeOf(date).day; }

// An instant as a local date with a time. One outside the calendar becomes its nearer end.
Value::Date LocalDate(std::int64_t milliseconds);
Value::Date LocalDate(std::chrono::system_clock::time_point moment);

// The date, with a time, at which the clock shows `wall`: the local one, or that at an offset from
// UTC. As in JavaScript, a time that comes twice is the first, and one that is skipped moves on by
// the length of the gap.
Value::Date DateAt(WallTime wall, std::optional<std::int32_t> offset_seconds = std::nullopt);
// The first instant of a local day, as a date without a time.
Value::Date StartOfDay(Day day);

// Applied in this order. The months, then the days lose their fractions.
struct Shift {
  double months = 0;
  double days = 0;
  double on_clock = 0;  // Milliseconds by which the clock's hands move, whatever the zone does.
  double elapsed = 0;   // Milliseconds that pass.
};

// Keeps the zone and `has_time`. Nothing if the result is outside the calendar.
std::optional<Value::Date> Shifted(const Value::Date& date, Shift shift, MissingDay missing);

// The whole months, then whole days, and the time to elapse, that lead from one date to the other
// without passing it. None is positive if `to` is the earlier.
Shift ShiftBetween(const Value::Date& from, const Value::Date& to, MissingDay missing);

}  // namespace vaultq::engine::calendar
