// A duration is months plus milliseconds. How long a month is depends on when it starts, so what
// measures a duration takes the present moment.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/language/meaning.h"
#include "vaultq/value.h"

namespace vaultq::engine::base {

struct Duration {
  static Duration Of(const Value& duration);
  // Throws Failure unless both parts are finite.
  Value ToValue() const;

  double months = 0;
  double milliseconds = 0;
};

Value::Date Now(const Context& context);

// "3 days", "-1M", or ISO 8601 with a T.
std::optional<Duration> ReadDuration(std::string_view text);
// "P1Y2M", "-P1DT12H", "PT0S".
std::string IsoText(Duration duration);

// The month moves first, and a day that it lacks overflows; then the clock on the wall. Throws
// Failure outside the calendar.
Value::Date Add(const Value::Date& date, Duration duration);

// From now to now plus it, in milliseconds. Every day has 24 hours.
double LengthOf(Duration duration, const Context& context);
// The same in the unit `name`, from "milliseconds" to "years"; nothing for another name.
std::optional<double> LengthIn(std::string_view name, Duration duration, const Context& context);
// "a few seconds", "an hour", "3 days": without a sign.
std::string RoughText(Duration duration, const Context& context);

}  // namespace vaultq::engine::base
