#include <fmt/core.h>

#include <cstdlib>

#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/notation.h"
#include "engine/language/calendar/patterns.h"

namespace vaultq::engine::calendar {
namespace {

std::int64_t NumberOf(Field field, const Value::Date& date) {
  const WallTime wall = WallTimeOf(date);
  switch (field) {
    case Field::kYear:
      return YearOf(wall.day);
    case Field::kQuarter:
      return QuarterOf(wall.day);
    case Field::kMonth:
      return MonthOf(wall.day);
    case Field::kDayOfMonth:
      return DayOfMonth(wall.day);
    case Field::kDayOfYear:
      return DayOfYear(wall.day);
    case Field::kIsoWeekYear:
      return WeekOf(wall.day, kIsoWeeks).year;
    case Field::kIsoWeek:
      return WeekOf(wall.day, kIsoWeeks).number;
    case Field::kSundayWeekYear:
      return WeekOf(wall.day, kSundayWeeks).year;
    case Field::kSundayWeek:
      return WeekOf(wall.day, kSundayWeeks).number;
    case Field::kWeekday:
      return WeekdayOf(wall.day);
    case Field::kWeekdayFromSunday:
      return WeekdayOf(wall.day) % 7;
    case Field::kHour:
      return wall.hour();
    case Field::kHourOf12:
      return (wall.hour() + 11) % 12 + 1;
    case Field::kHourFrom1:
      return (wall.hour() + 23) % 24 + 1;
    case Field::kHalfOfDay:
      return wall.hour() / 12;
    case Field::kMinute:
      return wall.minute();
    case Field::kSecond:
      return wall.second();
    case Field::kMillisecond:
      return wall.millisecond();
    case Field::kOffset:
      return date.offset_seconds / 60;
    case Field::kEpochSeconds:
      return std::chrono::floor<std::chrono::seconds>(std::chrono::milliseconds(date.milliseconds))
          .count();
    case Field::kEpochMilliseconds:
      break;
  }
  return date.milliseconds;
}

std::string OffsetText(std::int64_t offset, Style style) {
  const char sign = offset < 0 ? '-' : '+';
  const std::int64_t hours = std::abs(offset) / 60;
  const std::int64_t minutes = std::abs(offset) % 60;
  if (style == Style::kTightOffset) return fmt::format("{}{:02}{:02}", sign, hours, minutes);
  if (style == Style::kOffset) return fmt::format("{}{:02}:{:02}", sign, hours, minutes);
  if (minutes == 0) return fmt::format("{}{}", sign, hours);
  return fmt::format("{}{}:{:02}", sign, hours, minutes);
}

std::string TextOf(const Token& token, std::int64_t number) {
  switch (token.style) {
    case Style::kNumber:
      return fmt::format("{}{:0{}}", number < 0 ? "-" : "", std::abs(number), token.width);
    case Style::kLastTwoDigits:
      return fmt::format("{:02}", std::abs(number) % 100);
    case Style::kOrdinal:
      return Ordinal(static_cast<int>(number));
    case Style::kName:
    case Style::kLowerName:
      return std::string(NameOf(token, static_cast<int>(number)));
    default:
      return OffsetText(number, token.style);
  }
}

}  // namespace

std::string FormatDate(const Value::Date& date, std::string_view pattern,
                       const Notation& notation) {
  std::string text;
  for (const Piece& piece : SplitPattern(pattern, notation)) {
    text += piece.text;
    if (piece.token) text += TextOf(*piece.token, NumberOf(piece.token->field, date));
  }
  return text;
}

}  // namespace vaultq::engine::calendar
