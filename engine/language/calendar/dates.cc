#include "engine/language/calendar/dates.h"

#include <algorithm>
#include <cmath>

#include "index/platform/time_zone.h"

namespace vaultq::engine::calendar {
namespace {

namespace chrono = std::chrono;
using Instant = chrono::sys_time<chrono::milliseconds>;

constexpr std::int64_t StartInUtc(Day day) { return day.time_since_epoch().count() * kDay; }

constexpr std::int64_t kFirstInstant = StartInUtc(kFirstDay);
constexpr std::int64_t kLastInstant = StartInUtc(kLastDay) + kDay - 1;

std::int32_t OffsetAt(std::int64_t milliseconds) {
  const Instant instant{chrono::milliseconds(milliseconds)};
  return static_cast<std::int32_t>(
      index::LocalOffsetAt(chrono::floor<chrono::seconds>(instant)).count());
}

// The instant at which the local clock shows what one in UTC does at `shown`. No zone changes its
// offset twice within two days, so the offsets a day before and after are the only candidates.
std::int64_t LocalInstant(std::int64_t shown) {
  const std::int32_t before = OffsetAt(shown - kDay);
  if (OffsetAt(shown - before * kSecond) == before) return shown - before * kSecond;
  const std::int32_t after = OffsetAt(shown + kDay);
  const bool is_skipped = OffsetAt(shown - after * kSecond) != after;
  return shown - (is_skipped ? before : after) * kSecond;
}

// Nothing for NaN, and for what would leave the calendar even as milliseconds.
std::optional<std::int64_t> Whole(double number) {
  if (!(std::abs(number) <= kLastInstant - kFirstInstant)) return std::nullopt;
  return static_cast<std::int64_t>(number);
}

// How many times `unit` can be added to `taken` without passing `to`, given a close guess.
double MostThatFit(const Value::Date& from, const Value::Date& to, Shift taken, double Shift::*unit,
                   double guess, MissingDay missing) {
  const double step = to.milliseconds < from.milliseconds ? -1 : 1;
  const auto passes = [&] {
    const std::optional<Value::Date> reached = Shifted(from, taken, missing);
    return !reached || static_cast<double>(reached->milliseconds - to.milliseconds) * step > 0;
  };
  taken.*unit = std::max(guess * step + 1, 0.0) * step;
  while (taken.*unit != 0 && passes()) taken.*unit -= step;
  return taken.*unit + 0.0;  // Never a negative zero.
}

}  // namespace

WallTime WallTimeOf(const Value::Date& date) {
  const Instant shown(chrono::milliseconds(date.milliseconds + date.offset_seconds * kSecond));
  const Day day = chrono::floor<chrono::days>(shown);
  return {day, (shown - day).count()};
}

Value::Date LocalDate(std::int64_t milliseconds) {
  milliseconds = std::clamp(milliseconds, kFirstInstant, kLastInstant);
  return {milliseconds, OffsetAt(milliseconds), /*is_local=*/true, /*has_time=*/true};
}

Value::Date LocalDate(chrono::system_clock::time_point moment) {
  return LocalDate(chrono::floor<chrono::milliseconds>(moment).time_since_epoch().count());
}

Value::Date DateAt(WallTime wall, std::optional<std::int32_t> offset_seconds) {
  const std::int64_t shown = StartInUtc(wall.day) + wall.time;
  if (!offset_seconds) return LocalDate(LocalInstant(shown));
  return {shown - *offset_seconds * kSecond, *offset_seconds, /*is_local=*/false,
          /*has_time=*/true};
}

Value::Date StartOfDay(Day day) {
  Value::Date date = DateAt({day});
  date.has_time = false;
  return date;
}

std::optional<Value::Date> Shifted(const Value::Date& date, Shift shift, MissingDay missing) {
  const auto months = Whole(shift.months);
  const auto days = Whole(shift.days);
  const auto on_clock = Whole(std::round(shift.on_clock));
  const auto elapsed = Whole(std::round(shift.elapsed));
  if (!months || !days || !on_clock || !elapsed) return std::nullopt;

  const WallTime wall = WallTimeOf(date);
  std::optional<Day> day = AddMonths(wall.day, *months, missing);
  if (day) day = AddDays(*day, *days);
  if (!day) return std::nullopt;
  const std::int64_t shown = StartInUtc(*day) + wall.time + *on_clock;

  // Of a time that comes twice, the one with the date's own offset: adding nothing moves nothing.
  Value::Date moved = date;
  moved.milliseconds = shown - date.offset_seconds * kSecond;
  if (date.is_local && OffsetAt(moved.milliseconds) != date.offset_seconds) {
    moved.milliseconds = LocalInstant(shown);
  }
  moved.milliseconds += *elapsed;
  if (moved.milliseconds < kFirstInstant || moved.milliseconds > kLastInstant) return std::nullopt;
  if (date.is_local) moved.offset_seconds = OffsetAt(moved.milliseconds);
  return moved;
}

Shift ShiftBetween(const Value::Date& from, const Value::Date& to, MissingDay missing) {
  const auto left_after = [&](Shift taken) {
    return static_cast<double>(to.milliseconds -
                               Shifted(from, taken, missing).value_or(from).milliseconds);
  };
  const auto months_at = [](Day day) { return YearOf(day) * 12 + MonthOf(day); };
  Shift taken;
  taken.months = MostThatFit(from, to, taken, &Shift::months,
                             months_at(DayOf(to)) - months_at(DayOf(from)), missing);
  taken.days =
      MostThatFit(from, to, taken, &Shift::days, std::round(left_after(taken) / kDay), missing);
  taken.elapsed = left_after(taken);
  return taken;
}

}  // namespace vaultq::engine::calendar
