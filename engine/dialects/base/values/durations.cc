#include "engine/dialects/base/values/durations.h"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <span>

#include "engine/language/calendar/dates.h"
#include "engine/language/run.h"
#include "parser/value/convert.h"

namespace vaultq::engine::base {
namespace {

using calendar::kDay;
using calendar::kHour;
using calendar::kMinute;
using calendar::kSecond;
constexpr auto kOverflows = calendar::MissingDay::kOverflows;

struct Unit {
  std::string_view name;
  char letter;
  char iso_letter;
  Duration size;
};

constexpr Unit kUnits[] = {
    {"year", 'y', 'Y', {12, 0}},        {"month", 'M', 'M', {1, 0}},
    {"week", 'w', 'W', {0, 7 * kDay}},  {"day", 'd', 'D', {0, kDay}},
    {"hour", 'h', 'H', {0, kHour}},     {"minute", 'm', 'M', {0, kMinute}},
    {"second", 's', 'S', {0, kSecond}},
};
constexpr auto kDateUnits = std::span(kUnits).first(4);
constexpr auto kTimeUnits = std::span(kUnits).subspan(4);

// A duration's text is in the first of these units in which it is under the bound.
struct Roughly {
  std::string_view unit;
  double bound;
  std::string_view one;
};

constexpr Roughly kRoughly[] = {
    {"seconds", 45, "a few seconds"}, {"minutes", 45, "a minute"},
    {"hours", 22, "an hour"},         {"days", 26, "a day"},
    {"months", 11, "a month"},        {"years", std::numeric_limits<double>::infinity(), "a year"},
};

[[noreturn]] void FailOutOfRange(std::string_view what) {
  throw Failure(Code::kEvaluation, fmt::format("the {} is out of range", what));
}

std::string_view TakeWhile(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

// Whether all of `text` is counts of `units`, in their order.
bool AddIsoParts(std::string_view text, std::span<const Unit> units, Duration& sum) {
  for (const Unit& unit : units) {
    std::string_view rest = text;
    const double count =
        DecimalToNumber(TakeWhile(rest, unit.size.months != 0 ? "0123456789" : "0123456789."));
    if (std::isnan(count) || !rest.starts_with(unit.iso_letter)) continue;
    sum.months += count * unit.size.months;
    sum.milliseconds += count * unit.size.milliseconds;
    text = rest.substr(1);
  }
  return text.empty();
}

std::optional<Duration> ReadUnsigned(std::string_view text) {
  if (text.starts_with('P')) {
    const std::size_t time = text.find('T');
    Duration sum;
    const bool fits = time != text.npos && time + 1 < text.size() &&
                      AddIsoParts(text.substr(1, time - 1), kDateUnits, sum) &&
                      AddIsoParts(text.substr(time + 1), kTimeUnits, sum);
    return fits ? std::optional(sum) : std::nullopt;
  }
  const double count = DecimalToNumber(TakeWhile(text, "0123456789"));
  if (text.starts_with(' ')) text.remove_prefix(1);
  const std::string_view singular = text.substr(0, text.size() - (text.ends_with('s') ? 1 : 0));
  for (const Unit& unit : kUnits) {
    if (singular != unit.name && text != std::string_view(&unit.letter, 1)) continue;
    return Duration{count * unit.size.months, count * unit.size.milliseconds};
  }
  return std::nullopt;
}

// The present in a zone without daylight saving, so that a length does not depend on the season.
Value::Date SteadyNow(const Context& context) {
  Value::Date now = Now(context);
  now.is_local = false;
  return now;
}

double MonthsIn(Duration duration, const Context& context) {
  if (duration.milliseconds == 0) return duration.months;
  const Value::Date now = SteadyNow(context);
  const Value::Date end = Add(now, duration);
  const double whole = calendar::ShiftBetween(now, end, kOverflows).months;
  const double step = end.milliseconds < now.milliseconds ? -1 : 1;
  const auto reached = static_cast<double>(Add(now, {whole}).milliseconds);
  const auto next = static_cast<double>(Add(now, {whole + step}).milliseconds);
  return whole + (static_cast<double>(end.milliseconds) - reached) / std::abs(next - reached);
}

}  // namespace

Duration Duration::Of(const Value& duration) {
  const auto& parts = duration.duration().parts;
  return {parts[Value::Duration::kMonths], parts[Value::Duration::kMilliseconds]};
}

Value Duration::ToValue() const {
  if (!std::isfinite(months) || !std::isfinite(milliseconds)) FailOutOfRange("duration");
  Value::Duration duration;
  duration.parts[Value::Duration::kMonths] = months;
  duration.parts[Value::Duration::kMilliseconds] = milliseconds;
  return Value(duration);
}

Value::Date Now(const Context& context) {
  return calendar::LocalDate(context.run.environment().now);
}

std::optional<Duration> ReadDuration(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  const std::optional<Duration> read = ReadUnsigned(text.substr(is_negative ? 1 : 0));
  if (!read || !std::isfinite(read->months + read->milliseconds)) return std::nullopt;
  return is_negative ? Duration{-read->months, -read->milliseconds} : read;
}

std::string IsoText(Duration duration) {
  double months = duration.months;
  double rest = std::round(duration.milliseconds);
  if (months == 0 && rest == 0) return "PT0S";
  const bool is_negative = months <= 0 && rest <= 0;
  std::string text = is_negative ? "-P" : "P";
  const auto append = [&](double count, char letter) {
    if (count != 0) text += NumberToText(is_negative ? -count : count) + letter;
  };
  const auto append_whole = [&](double& amount, double unit, char letter) {
    const double left = std::fmod(amount, unit);
    append((amount - left) / unit, letter);
    amount = left;
  };
  append_whole(months, 12, 'Y');
  append(months, 'M');
  append_whole(rest, kDay, 'D');
  if (rest != 0) text += 'T';
  append_whole(rest, kHour, 'H');
  append_whole(rest, kMinute, 'M');
  append(rest / kSecond, 'S');
  return text;
}

Value::Date Add(const Value::Date& date, Duration duration) {
  std::optional<Value::Date> moved = calendar::Shifted(
      date, {.months = duration.months, .on_clock = duration.milliseconds}, kOverflows);
  if (!moved) FailOutOfRange("date");
  moved->has_time = date.has_time || std::fmod(duration.milliseconds, kDay) != 0;
  return moved->has_time ? *moved : calendar::StartOfDay(calendar::DayOf(*moved));
}

double LengthOf(Duration duration, const Context& context) {
  if (duration.months == 0) return duration.milliseconds + 0.0;  // Never a negative zero.
  const Value::Date now = SteadyNow(context);
  return static_cast<double>(Add(now, {duration.months}).milliseconds - now.milliseconds) +
         duration.milliseconds;
}

std::optional<double> LengthIn(std::string_view name, Duration duration, const Context& context) {
  if (name == "milliseconds") return LengthOf(duration, context);
  for (const Unit& unit : kUnits) {
    if (!name.ends_with('s') || name.substr(0, name.size() - 1) != unit.name) continue;
    return unit.size.months != 0 ? MonthsIn(duration, context) / unit.size.months
                                 : LengthOf(duration, context) / unit.size.milliseconds;
  }
  return std::nullopt;
}

std::string RoughText(Duration duration, const Context& context) {
  for (const auto& [unit, bound, one] : kRoughly) {
    const double count = std::round(std::abs(LengthIn(unit, duration, context).value_or(0)));
    if (count >= bound) continue;
    if (count <= 1 || unit == "seconds") return std::string(one);
    return fmt::format("{} {}", NumberToText(count), unit);
  }
  FailOutOfRange("duration");
}

}  // namespace vaultq::engine::base
