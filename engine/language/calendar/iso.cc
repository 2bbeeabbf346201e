#include "engine/language/calendar/iso.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/language/calendar/dates.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::calendar {
namespace {

// Takes one of `marks` and then `count` digits off `text`, and gives their number; else -1.
int TakePart(std::string_view& text, std::string_view marks, std::size_t count = 2) {
  if (text.empty() || marks.find(text[0]) == marks.npos) return -1;
  const int number = DigitsAt(text, 1, count);
  if (number >= 0) text.remove_prefix(1 + count);
  return number;
}

int TakeMilliseconds(std::string_view& text, const IsoForm& form) {
  if (!form.any_fraction) return std::max(TakePart(text, ".", 3), 0);
  int milliseconds = 100 * TakePart(text, ".", 1);
  if (milliseconds < 0) return 0;
  for (int unit = 10; !text.empty() && IsAsciiDigit(text[0]); unit /= 10) {
    milliseconds += unit * (text[0] - '0');
    text.remove_prefix(1);
  }
  return milliseconds;
}

std::optional<std::int32_t> TakeOffset(std::string_view& text, const IsoForm& form) {
  if (text.starts_with('Z')) {
    text.remove_prefix(1);
    return 0;
  }
  std::string_view rest = text;
  int hours = TakePart(rest, "+-");
  const int minutes = hours < 0 ? -1 : TakePart(rest, ":");
  if (hours < 0) hours = TakePart(rest, "+-", 1);
  if (hours < 0 || hours > 23 || minutes > 59) return std::nullopt;
  if (minutes < 0 && !form.zone_of_hours) return std::nullopt;
  const int sign = text[0] == '-' ? -1 : 1;
  text = rest;
  return sign * (hours * 60 + std::max(minutes, 0)) * 60;
}

}  // namespace

int DigitsAt(std::string_view text, std::size_t offset, std::size_t count) {
  int number = 0;
  for (std::size_t at = offset; at < offset + count; ++at) {
    if (at >= text.size() || !IsAsciiDigit(text[at])) return -1;
    number = number * 10 + (text[at] - '0');
  }
  return number;
}

std::optional<Day> ReadDay(std::string_view text) {
  const int year = DigitsAt(text, 0, 4);
  if (text.size() != kDayTextSize || year < 0 || text[4] != '-' || text[7] != '-') {
    return std::nullopt;
  }
  return MakeDay(year, DigitsAt(text, 5, 2), DigitsAt(text, 8, 2));
}

std::string DayText(Day day) {
  return fmt::format("{:04}-{:02}-{:02}", YearOf(day), MonthOf(day), DayOfMonth(day));
}

std::string TimestampText(const Value::Date& date) {
  const WallTime wall = WallTimeOf(date);
  return fmt::format("{}T{:02}:{:02}:{:02}.{:03}", DayText(wall.day), wall.hour(), wall.minute(),
                     wall.second(), wall.millisecond());
}

std::optional<Value::Date> TakeIsoDate(std::string_view& text, const IsoForm& form) {
  const int year = DigitsAt(text, 0, 4);
  if (year < 0) return std::nullopt;
  std::string_view rest = text.substr(4);
  const int month = TakePart(rest, "-");
  const int day_of_month = TakePart(rest, "-");
  const bool is_month = day_of_month < 0 && form.month_alone;
  const std::optional<Day> day = MakeDay(year, month, is_month ? 1 : day_of_month);
  if (!day) return std::nullopt;

  const std::string_view after_day = rest;
  const int hour = is_month ? -1 : TakePart(rest, form.before_time);
  const int minute = hour < 0 ? -1 : TakePart(rest, ":");
  if (hour < 0 || (minute < 0 && !form.hour_alone)) {
    text = after_day;
    return StartOfDay(*day);
  }
  const int second = minute < 0 ? -1 : TakePart(rest, ":");
  const std::int64_t time = hour * kHour + std::max(minute, 0) * kMinute +
                            (second < 0 ? 0 : second * kSecond + TakeMilliseconds(rest, form));
  if (time > kDay || minute > 59 || second > 59) return std::nullopt;  // 24:00 ends a day.
  const bool may_have_zone = second >= 0 || (minute >= 0 && form.zone_after_minutes);
  const auto offset = may_have_zone ? TakeOffset(rest, form) : std::nullopt;
  text = rest;
  return DateAt({*day + std::chrono::days(time / kDay), time % kDay}, offset);
}

std::optional<Value::Date> ReadIsoDate(std::string_view text, const IsoForm& form) {
  const std::optional<Value::Date> date = TakeIsoDate(text, form);
  return text.empty() ? date : std::nullopt;
}

}  // namespace vaultq::engine::calendar
