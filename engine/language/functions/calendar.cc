// Functions on dates, in the Gregorian calendar.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/language/builtin.h"
#include "engine/language/functions/date.h"
#include "engine/language/operators.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

namespace chrono = std::chrono;
using Parts = chrono::year_month_day;

constexpr std::array<std::string_view, 12> kMonths = {
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December"};
constexpr std::array<std::string_view, 7> kWeekdays = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                       "Thursday", "Friday", "Saturday"};

// A strict variant takes no timestamp.
Date DateAt(Call& call, std::size_t index) {
  const std::string_view text = WithoutLink(call.Text(index));
  const std::optional<Date> date = ReadDate(text);
  if (!date || (call.strict() && text.size() != kDateSize)) {
    call.Fail(Described(call[index]) + " is not a date", "write one as yyyy-MM-dd");
  }
  return *date;
}

// The first argument moved by the second, in units of so many months and days. A time stays.
Value Moved(Call& call, std::int64_t months_each, std::int64_t days_each) {
  constexpr std::int64_t kMonthsInRange = 10'000 * 12;
  constexpr Date kFirst = chrono::year(0) / 1 / 1;
  constexpr Date kLast = chrono::year(9999) / 12 / 31;
  const Parts from = DateAt(call, 0);
  const std::int64_t count = call.Integer(1);
  const auto month =
      from.year() / from.month() +
      chrono::months(std::clamp(count * months_each, -kMonthsInRange, kMonthsInRange));
  const Date to = Date(month / std::min(from.day(), (month / chrono::last).day())) +
                  chrono::duration<std::int64_t, chrono::days::period>(count * days_each);
  if (to < kFirst || to > kLast) call.Fail("the result is outside the years 0 to 9999");
  return DateText(to).append(WithoutLink(call.Text(0)).substr(kDateSize));
}

Value DateAdd(Call& call) {
  std::string_view unit = call.Text(2);
  if (unit.ends_with('s')) unit.remove_suffix(1);
  if (unit == "day") return Moved(call, 0, 1);
  if (unit == "week") return Moved(call, 0, 7);
  if (unit == "month") return Moved(call, 1, 0);
  if (unit == "year") return Moved(call, 12, 0);
  call.Fail("no unit named " + Described(call[2]), "there are day, week, month and year");
}

// A week belongs to the year of its Thursday.
Value Week(Call& call) {
  const Date date = DateAt(call, 0);
  const Date thursday = date - (chrono::weekday(date) - chrono::Monday) + chrono::days(3);
  return (thursday - Date(Parts(thursday).year() / 1 / 1)).count() / 7 + 1;
}

std::string Field(const Call& call, std::string_view letters, Date date) {
  const Parts parts = date;
  const auto month = static_cast<unsigned>(parts.month());
  const std::size_t name_size = letters.size() == 3 ? 3 : std::string_view::npos;
  if (letters == "yyyy") return fmt::format("{:04}", static_cast<int>(parts.year()));
  if (letters == "M" || letters == "MM") return fmt::format("{:0{}}", month, letters.size());
  if (letters == "d" || letters == "dd") {
    return fmt::format("{:0{}}", static_cast<unsigned>(parts.day()), letters.size());
  }
  if (letters == "MMM" || letters == "MMMM") {
    return std::string(kMonths.at(month - 1).substr(0, name_size));
  }
  if (letters == "EEE" || letters == "EEEE") {
    return std::string(kWeekdays.at(chrono::weekday(date).c_encoding()).substr(0, name_size));
  }
  call.Fail(Described(letters) + " means nothing in a pattern",
            "there are yyyy, M, MM, MMM, MMMM, d, dd, EEE and EEEE; put other letters in single "
            "quotes");
}

Value FormatDate(Call& call) {
  const Date date = DateAt(call, 0);
  std::string result;
  bool quoted = false;
  for (std::string_view rest = call.Text(1); !rest.empty();) {
    std::size_t size = 1;
    if (rest.starts_with("''")) {
      result += rest[size++];
    } else if (rest[0] == '\'') {
      quoted = !quoted;
    } else if (quoted || !IsAsciiLetter(rest[0])) {
      result += rest[0];
    } else {
      size = std::min(rest.find_first_not_of(rest[0]), rest.size());
      call.Append(Field(call, rest.substr(0, size), date), result);
    }
    rest.remove_prefix(size);
  }
  if (quoted) call.Fail("a quote in the pattern is never closed");
  return result;
}

constexpr Builtin kFunctions[] = {
    {"year(date)", "The year.", R"(year("2025-03-14"))",
     [](Call& call) -> Value { return static_cast<int>(Parts(DateAt(call, 0)).year()); }},
    {"month(date)", "The month, from 1.", R"(month("2025-03-14"))",
     [](Call& call) -> Value { return static_cast<unsigned>(Parts(DateAt(call, 0)).month()); }},
    {"day(date)", "The day of the month.", R"(day("2025-03-14T09:30"))",
     [](Call& call) -> Value { return static_cast<unsigned>(Parts(DateAt(call, 0)).day()); }},
    {"weekday(date)", "The day of the week, from 1 for Monday.", R"(weekday("2025-03-14"))",
     [](Call& call) -> Value { return chrono::weekday(DateAt(call, 0)).iso_encoding(); }},
    {"week(date)", "The ISO week number.", R"(week("2024-12-30"))", Week},
    {"dateAdd(date, n, unit)",
     "Moved by `n` of `day`, `week`, `month` or `year`, and kept within the month's end.",
     R"(dateAdd("2025-01-31", 1, "month"))", DateAdd},
    {"addDays(date, n)", "The same as `dateAdd` with days.", R"(addDays("2025-03-14", -14))",
     [](Call& call) { return Moved(call, 0, 1); }},
    {"addMonths(date, n)", "The same as `dateAdd` with months.", R"(addMonths("2025-03-14", 10))",
     [](Call& call) { return Moved(call, 1, 0); }},
    {"addYears(date, n)", "The same as `dateAdd` with years.", R"(addYears("2024-02-29", 1))",
     [](Call& call) { return Moved(call, 12, 0); }},
    {"daysBetween(from, to)", "Days from one date to the other; negative if `to` is earlier.",
     R"(daysBetween("2025-03-14", "2025-04-01"))",
     [](Call& call) -> Value {
       const Date from = DateAt(call, 0);
       return (DateAt(call, 1) - from).count();
     }},
    {"formatDate(date, pattern)",
     "Written with `yyyy`, `M` to `MMMM`, `d`, `dd`, `EEE`, `EEEE` and `'quoted text'`.",
     R"(formatDate("2025-03-14", "EEEE d MMM"))", FormatDate},
    {"parseDate(text)", "The date that the text gives; else an error.",
     R"(parseDate("2025-03-14 09:30"))",
     [](Call& call) -> Value { return DateText(DateAt(call, 0)); }},
};

}  // namespace

std::span<const Builtin> DateFunctions() { return kFunctions; }

}  // namespace vaultq::engine
