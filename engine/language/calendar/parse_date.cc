#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "engine/language/calendar/notation.h"
#include "engine/language/calendar/patterns.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::calendar {
namespace {

constexpr std::size_t kMostPieces = 256;  // Bounds the matcher's depth.

// One way to read a piece at the start of a text.
struct Reading {
  std::size_t size;
  int number;
};
using Readings = std::vector<Reading>;

bool StartsWithInAnyCase(std::string_view text, std::string_view start) {
  return text.size() >= start.size() &&
         std::equal(start.begin(), start.end(), text.begin(),
                    [](char a, char b) { return a == b || (IsAsciiLetter(a) && (a ^ b) == 0x20); });
}

// The longest first.
Readings ReadDigits(std::string_view text, int least, int most) {
  Readings readings;
  for (std::size_t size = most; size >= static_cast<std::size_t>(least); --size) {
    if (const int number = DigitsAt(text, 0, size); number >= 0) readings.push_back({size, number});
  }
  return readings;
}

int MostDigits(Field field) {
  if (field == Field::kYear) return 6;
  if (field == Field::kDayOfYear || field == Field::kMillisecond) return 3;
  return field == Field::kWeekday ? 1 : 2;
}

Readings ReadName(const Token& token, std::string_view text) {
  const bool is_half = token.field == Field::kHalfOfDay;
  const int last = is_half ? 1 : token.field == Field::kMonth ? 12 : 7;
  for (int number = is_half ? 0 : 1; number <= last; ++number) {
    const std::string_view name = NameOf(token, number);
    if (StartsWithInAnyCase(text, name)) return {{name.size(), number}};
  }
  return {};
}

Readings ReadOffset(const Token& token, std::string_view text) {
  if (!text.starts_with('+') && !text.starts_with('-')) return {};
  const int sign = text[0] == '-' ? -1 : 1;
  const std::string_view colon = token.style == Style::kTightOffset ? "" : ":";
  Readings readings;
  for (const Reading hours : ReadDigits(text.substr(1), 1, 2)) {
    const std::size_t end = 1 + hours.size;
    const int minutes = DigitsAt(text, end + colon.size(), 2);
    if (minutes >= 0 && text.substr(end).starts_with(colon)) {
      readings.push_back({end + colon.size() + 2, sign * (hours.number * 60 + minutes)});
    }
    readings.push_back({end, sign * hours.number * 60});
  }
  return readings;
}

Readings Read(const Token& token, std::string_view text, const Notation& notation) {
  Readings readings;
  switch (token.style) {
    case Style::kNumber:
      if (token.width > 0) return ReadDigits(text, token.width, token.width);
      return ReadDigits(text, 1, MostDigits(token.field));
    case Style::kLastTwoDigits:
      readings = ReadDigits(text, 2, 4);
      for (Reading& year : readings) {
        if (year.number < 100) year.number += year.number > notation.last_short_year ? 1900 : 2000;
      }
      return readings;
    case Style::kOrdinal:
      for (const Reading digits : ReadDigits(text, 1, 2)) {
        const std::string ordinal = Ordinal(digits.number);
        if (text.starts_with(ordinal)) readings.push_back({ordinal.size(), digits.number});
      }
      return readings;
    case Style::kName:
    case Style::kLowerName:
      return ReadName(token, text);
    default:
      return ReadOffset(token, text);
  }
}

// The numbers that a text gives.
class Given {
 public:
  std::optional<int>& operator[](Field field) { return numbers_[static_cast<int>(field)]; }
  const std::optional<int>& operator[](Field field) const {
    return numbers_[static_cast<int>(field)];
  }

 private:
  std::array<std::optional<int>, static_cast<int>(Field::kEpochMilliseconds) + 1> numbers_;
};

// Backtracks, since in "Mdyyyy" only what follows tells how many digits a token has.
class Matcher {
 public:
  Matcher(std::string_view text, std::span<const Piece> pieces, const Notation& notation)
      : text_(text), pieces_(pieces), notation_(notation) {}

  bool Match(std::size_t index, std::size_t at, Given& given) {
    if (index == pieces_.size()) return at == text_.size();
    if (!tried_.emplace(index, at).second) return false;
    const Piece& piece = pieces_[index];
    if (!piece.token) {
      return StartsWithInAnyCase(text_.substr(at), piece.text) &&
             Match(index + 1, at + piece.text.size(), given);
    }
    for (const Reading reading : Read(*piece.token, text_.substr(at), notation_)) {
      if (!Match(index + 1, at + reading.size, given)) continue;
      if (!given[piece.token->field]) given[piece.token->field] = reading.number;
      return true;
    }
    return false;
  }

 private:
  std::string_view text_;
  std::span<const Piece> pieces_;
  const Notation& notation_;
  std::set<std::pair<std::size_t, std::size_t>> tried_;
};

// Fills in the units from the largest down: the present until one is given, then the least.
class Filler {
 public:
  int operator()(std::optional<int> given, int present, int least) {
    any_given_ |= given.has_value();
    return given.value_or(any_given_ ? least : present);
  }

 private:
  bool any_given_ = false;
};

std::optional<Day> DayGiven(const Given& given, Day today, Filler& fill) {
  using enum Field;
  std::optional<int> month = given[kMonth];
  if (!month && given[kQuarter]) month = given[kQuarter].value_or(1) * 3 - 2;
  const bool has_calendar_day = given[kYear] || month || given[kDayOfMonth] || given[kDayOfYear];
  if (given[kIsoWeekYear] || given[kIsoWeek] || (given[kWeekday] && !has_calendar_day)) {
    if (has_calendar_day) return std::nullopt;
    const Week now = WeekOf(today);
    const auto monday =
        FirstDayOf({fill(given[kIsoWeekYear], now.year, 0), fill(given[kIsoWeek], now.number, 1)});
    return monday ? AddDays(*monday, fill(given[kWeekday], 1, 1) - 1) : std::nullopt;
  }
  const int year = fill(given[kYear], YearOf(today), 0);
  if (given[kDayOfYear]) {
    const std::optional<Day> first = MakeDay(year, 1, 1);
    const auto day = first ? AddDays(*first, fill(given[kDayOfYear], 1, 1) - 1) : std::nullopt;
    return day && YearOf(*day) == year && !month && !given[kDayOfMonth] ? day : std::nullopt;
  }
  const int month_number = fill(month, MonthOf(today), 1);
  return MakeDay(year, month_number, fill(given[kDayOfMonth], DayOfMonth(today), 1));
}

std::optional<std::int64_t> TimeGiven(const Given& given, WallTime now, Filler& fill) {
  std::optional<int> hour = given[Field::kHour] ? given[Field::kHour] : given[Field::kHourOf12];
  if (hour && given[Field::kHalfOfDay] && *hour <= 12)
    hour = *hour % 12 + (given[Field::kHalfOfDay] == 1) * 12;
  const int hours = fill(hour, now.hour(), 0);
  const int minutes = fill(given[Field::kMinute], now.minute(), 0);
  const int seconds = fill(given[Field::kSecond], now.second(), 0);
  const std::int64_t time = hours * kHour + minutes * kMinute + seconds * kSecond +
                            fill(given[Field::kMillisecond], now.millisecond(), 0);
  if (minutes > 59 || seconds > 59 || time > kDay) return std::nullopt;
  return time;
}

}  // namespace

std::optional<Value::Date> ParseDate(std::string_view text, std::string_view pattern,
                                     const Notation& notation, const Value::Date& now) {
  const std::vector<Piece> pieces = SplitPattern(pattern, notation);
  Given given;
  if (pieces.size() > kMostPieces || !Matcher(text, pieces, notation).Match(0, 0, given)) {
    return std::nullopt;
  }
  for (const Field unread : {Field::kSundayWeek, Field::kSundayWeekYear, Field::kWeekdayFromSunday,
                             Field::kHourFrom1, Field::kEpochSeconds, Field::kEpochMilliseconds}) {
    if (given[unread]) return std::nullopt;
  }
  Filler fill;
  const std::optional<Day> day = DayGiven(given, DayOf(now), fill);
  const std::optional<std::int64_t> time = TimeGiven(given, WallTimeOf(now), fill);
  if (!day || !time) return std::nullopt;
  if (given[Field::kWeekday].value_or(WeekdayOf(*day)) != WeekdayOf(*day)) return std::nullopt;

  const WallTime wall{*day + std::chrono::days(*time / kDay), *time % kDay};
  if (const std::optional<int> minutes = given[Field::kOffset]) {
    return LocalDate(DateAt(wall, *minutes * 60).milliseconds);
  }
  return wall.time == 0 ? StartOfDay(wall.day) : DateAt(wall);
}

}  // namespace vaultq::engine::calendar
