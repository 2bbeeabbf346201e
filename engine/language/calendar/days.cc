#include "engine/language/calendar/days.h"

#include <algorithm>
#include <array>

namespace vaultq::engine::calendar {
namespace {

namespace chrono = std::chrono;
using Parts = chrono::year_month_day;

constexpr std::array<std::string_view, 12> kMonths = {
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December"};
constexpr std::array<std::string_view, 7> kWeekdays = {
    "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"};

int MonthsIn(Period period) {
  return period == Period::kYear ? 12 : period == Period::kQuarter ? 3 : 1;
}

Day StartOfWeekOne(int year, WeekRule rule) {
  return StartOf(Period::kWeek, chrono::year(year) / 1 / rule.january_day, rule);
}

bool HasYear(std::int64_t year) { return year >= YearOf(kFirstDay) && year <= YearOf(kLastDay); }

}  // namespace

std::optional<Day> MakeDay(std::int64_t year, std::int64_t month, std::int64_t day) {
  if (!HasYear(year) || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const Parts parts =
      chrono::year(static_cast<int>(year)) / static_cast<int>(month) / static_cast<int>(day);
  return parts.ok() ? std::optional<Day>(parts) : std::nullopt;
}

int YearOf(Day day) { return static_cast<int>(Parts(day).year()); }
int QuarterOf(Day day) { return (MonthOf(day) + 2) / 3; }
int MonthOf(Day day) { return static_cast<unsigned>(Parts(day).month()); }
int DayOfYear(Day day) { return (day - StartOf(Period::kYear, day)).count() + 1; }
int DayOfMonth(Day day) { return static_cast<unsigned>(Parts(day).day()); }
int WeekdayOf(Day day) { return chrono::weekday(day).iso_encoding(); }
int DaysInMonth(Day day) { return DayOfMonth(EndOf(Period::kMonth, day)); }

std::string_view MonthName(int month) { return kMonths.at(month - 1); }
std::string_view WeekdayName(int weekday) { return kWeekdays.at(weekday - 1); }

std::string Ordinal(int number) {
  const int last = number / 10 % 10 == 1 ? 0 : number % 10;
  return std::to_string(number) + (last == 1 ? "st" : last == 2 ? "nd" : last == 3 ? "rd" : "th");
}

std::optional<Day> AddDays(Day day, std::int64_t days) {
  if (days < (kFirstDay - day).count() || days > (kLastDay - day).count()) return std::nullopt;
  return day + chrono::days(days);
}

std::optional<Day> AddMonths(Day day, std::int64_t months, MissingDay missing) {
  const std::int64_t months_in = MonthOf(day) - 1 + months % 12 + 12;
  const std::optional<Day> first =
      MakeDay(YearOf(day) + months / 12 + months_in / 12 - 1, months_in % 12 + 1, 1);
  if (!first) return std::nullopt;
  const int wanted = DayOfMonth(day);
  const bool clamps = missing == MissingDay::kClamps;
  return AddDays(*first, (clamps ? std::min(wanted, DaysInMonth(*first)) : wanted) - 1);
}

Week WeekOf(Day day, WeekRule rule) {
  int year = YearOf(day) + 1;
  while (day < StartOfWeekOne(year, rule)) --year;
  return {year, static_cast<int>((day - StartOfWeekOne(year, rule)).count() / 7 + 1)};
}

std::optional<Day> FirstDayOf(Week week, WeekRule rule) {
  if (!HasYear(week.year) || week.number < 1 || week.number > 53) return std::nullopt;
  const Day day = StartOfWeekOne(week.year, rule) + chrono::weeks(week.number - 1);
  return day < StartOfWeekOne(week.year + 1, rule) ? std::optional(day) : std::nullopt;
}

Day StartOf(Period period, Day day, WeekRule rule) {
  if (period == Period::kWeek) return day - (chrono::weekday(day) - rule.first_day);
  const int months = MonthsIn(period);
  return Parts(day).year() / ((MonthOf(day) - 1) / months * months + 1) / 1;
}

Day EndOf(Period period, Day day, WeekRule rule) {
  const Day start = StartOf(period, day, rule);
  if (period == Period::kWeek) return start + chrono::days(6);
  return Day(Parts(start) + chrono::months(MonthsIn(period))) - chrono::days(1);
}

}  // namespace vaultq::engine::calendar
