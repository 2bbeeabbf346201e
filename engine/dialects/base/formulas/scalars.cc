// The methods of numbers and dates.
#include <algorithm>
#include <cmath>

#include "engine/dialects/base/formulas/functions.h"
#include "engine/dialects/base/values/durations.h"
#include "engine/dialects/base/values/types.h"
#include "engine/language/bounds.h"
#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/patterns.h"
#include "engine/language/javascript/numbers.h"

namespace vaultq::engine::base {
namespace {

Value Never(Call& /*call*/) { return false; }

Value Round(Call& call) {
  const double digits = call.size() > 1 ? std::max(std::trunc(call[1].number()), 0.0) : 0;
  const double scale = std::pow(10, digits);
  // Two statements, since a fused multiplication and addition would round otherwise.
  const volatile double scaled = call[0].number() * scale;
  return std::floor(scaled + 0.5) / scale;
}

Value Fixed(Call& call) {
  const std::int64_t digits = call.Integer(1);
  if (digits < 0 || digits > 100) call.Fail("the number of digits must be from 0 to 100");
  return ToFixed(call[0].number(), static_cast<int>(digits));
}

Value Format(Call& call) {
  constexpr std::size_t kMostGrowth = 32;
  CheckBytes(StringOf(call[1]).size() * kMostGrowth, call.context().limits());
  return calendar::FormatDate(call[0].date(), StringOf(call[1]), calendar::kMoment);
}

Value Relative(Call& call) {
  const std::int64_t ahead = call[0].date().milliseconds - Now(call.context()).milliseconds;
  const std::string distance = RoughText({0, static_cast<double>(ahead)}, call.context());
  return ahead > 0 ? "in " + distance : distance + " ago";
}

constexpr Definition kOfNumbers[] = {
    {"abs()", [](Call& call) -> Value { return std::abs(call[0].number()); }},
    {"ceil()", [](Call& call) -> Value { return std::ceil(call[0].number()); }},
    {"floor()", [](Call& call) -> Value { return std::floor(call[0].number()); }},
    {"isEmpty()", Never},
    {"round(n?)", Round},
    {"toFixed(n)", Fixed},
};

constexpr Definition kOfDates[] = {
    {"date()",
     [](Call& call) { return Value(calendar::StartOfDay(calendar::DayOf(call[0].date()))); }},
    {"time()",
     [](Call& call) -> Value {
       return calendar::FormatDate(call[0].date(), "HH:mm:ss", calendar::kMoment);
     }},
    {"format(s)", Format},
    {"isEmpty()", Never},
    {"relative()", Relative},
};

}  // namespace

Definitions NumberMethods() { return kOfNumbers; }
Definitions DateMethods() { return kOfDates; }

}  // namespace vaultq::engine::base
