#include "engine/dialects/dataview/time/dates.h"

#include <cmath>

#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "engine/language/calendar/patterns.h"
#include "parser/diagnostics.h"
#include "parser/dialects/dataview/literals.h"

namespace vaultq::engine::dataview {
namespace {

using calendar::MissingDay;
using calendar::Period;
using syntax::dataview::Shorthand;

Date DateFor(const Shorthand& shorthand, const Date& now) {
  if (shorthand.unit == Shorthand::Unit::kInstant) return now;
  const calendar::Day day = calendar::DayOf(now) + std::chrono::days(shorthand.days);
  if (shorthand.unit == Shorthand::Unit::kDay) return calendar::StartOfDay(day);
  const Period period = shorthand.unit == Shorthand::Unit::kWeek    ? Period::kWeek
                        : shorthand.unit == Shorthand::Unit::kMonth ? Period::kMonth
                                                                    : Period::kYear;
  if (!shorthand.is_end) return calendar::StartOfDay(calendar::StartOf(period, day));
  return calendar::DateAt({calendar::EndOf(period, day), calendar::kDay - 1});
}

}  // namespace

std::optional<Date> TakeDate(std::string_view& text) {
  return calendar::TakeIsoDate(text,
                               {.month_alone = true, .hour_alone = true, .zone_of_hours = true});
}

std::optional<Date> ReadDate(std::string_view text, const Date& now) {
  if (const Shorthand* word = syntax::dataview::FindShorthand(text)) return DateFor(*word, now);
  return syntax::dataview::Wholly(TakeDate, text);
}

std::string DateText(const Date& date) {
  const bool is_midnight = calendar::WallTimeOf(date).time < calendar::kSecond;
  return calendar::FormatDate(date, is_midnight ? "MMMM dd, yyyy" : "h:mm a - MMMM dd, yyyy",
                              calendar::kLuxon);
}

Date Plus(const Date& date, const Duration& duration) {
  Duration rest = duration;
  const auto take_whole = [&rest](Duration::Unit unit) {
    double whole = 0;
    rest.parts.at(unit) = std::modf(rest.parts.at(unit), &whole);
    return whole;
  };
  calendar::Shift shift;
  shift.months = 12 * take_whole(Duration::kYears) + take_whole(Duration::kMonths);
  shift.days = 7 * take_whole(Duration::kWeeks) + take_whole(Duration::kDays);
  shift.elapsed = LengthOf(rest);
  const std::optional<Date> result = calendar::Shifted(date, shift, MissingDay::kClamps);
  if (!result) throw Failure(Code::kEvaluation, "the date would be outside the calendar");
  return *result;
}

Duration Minus(const Date& left, const Date& right) {
  const bool is_negative = left.milliseconds < right.milliseconds;
  const calendar::Shift shift = calendar::ShiftBetween(
      is_negative ? left : right, is_negative ? right : left, MissingDay::kClamps);
  Duration parts;
  parts.parts[Duration::kYears] = std::trunc(shift.months / 12);
  parts.parts[Duration::kMonths] = std::fmod(shift.months, 12);
  parts.parts[Duration::kDays] = shift.days;
  parts.parts[Duration::kMilliseconds] = shift.elapsed;
  return Normalised(is_negative ? Negated(parts) : parts);
}

}  // namespace vaultq::engine::dataview
