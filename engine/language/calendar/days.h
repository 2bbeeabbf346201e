// Days of the Gregorian calendar, which know no time zone.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace vaultq::engine::calendar {

using Day = std::chrono::sys_days;

// What would lie outside these is no day. They leave room within std::chrono::year.
inline constexpr Day kFirstDay = std::chrono::year(-30'000) / 1 / 1;
inline constexpr Day kLastDay = std::chrono::year(30'000) / 12 / 31;

// Nothing if there is no such day.
std::optional<Day> MakeDay(std::int64_t year, std::int64_t month, std::int64_t day);

// All but the year count from 1, the weekday from Monday.
int YearOf(Day day);
int QuarterOf(Day day);
int MonthOf(Day day);
int DayOfYear(Day day);
int DayOfMonth(Day day);
int WeekdayOf(Day day);
int DaysInMonth(Day day);

// In English, by the numbers above.
std::string_view MonthName(int month);
std::string_view WeekdayName(int weekday);
std::string Ordinal(int number);  // "1st", "12th", "23rd".

// What January 31 plus a month is: February's last day, or a day in March.
enum class MissingDay { kClamps, kOverflows };

std::optional<Day> AddDays(Day day, std::int64_t days);
std::optional<Day> AddMonths(Day day, std::int64_t months, MissingDay missing);

struct WeekRule {
  std::chrono::weekday first_day;
  int january_day;  // The day of January that week 1 holds.
};
inline constexpr WeekRule kIsoWeeks{std::chrono::Monday, 4};
inline constexpr WeekRule kSundayWeeks{std::chrono::Sunday, 1};

struct Week {
  int year = 0;  // Near New Year, not always that of its days.
  int number = 0;
};

Week WeekOf(Day day, WeekRule rule = kIsoWeeks);
// Nothing if the year has no such week.
std::optional<Day> FirstDayOf(Week week, WeekRule rule = kIsoWeeks);

enum class Period { kWeek, kMonth, kQuarter, kYear };

// The first and the last day of the period that holds `day`.
Day StartOf(Period period, Day day, WeekRule rule = kIsoWeeks);
Day EndOf(Period period, Day day, WeekRule rule = kIsoWeeks);

}  // namespace vaultq::engine::calendar
