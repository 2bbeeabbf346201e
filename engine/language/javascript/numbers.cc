#include "engine/language/javascript/numbers.h"

#include <fmt/core.h>

#include <cmath>

#include "parser/value/convert.h"

namespace vaultq::engine {

std::string ToFixed(double number, int digits) {
  if (!(std::abs(number) < 1e21)) return NumberToText(number);
  // fmt rounds a tie to even. A double is a tie just if it is an odd multiple of 2^-(digits + 1);
  // then one more decimal shows it exactly, and the last but one is 2 or 7, which cannot carry.
  const bool is_tie = std::fmod(std::ldexp(std::abs(number), digits + 1), 2) == 1;
  std::string text;
  if (is_tie && digits > 0) {
    text = fmt::format("{:.{}f}", std::abs(number), digits + 1);
    text.pop_back();
    ++text.back();
  } else {
    text = fmt::format("{:.{}f}", is_tie ? std::ceil(std::abs(number)) : std::abs(number), digits);
  }
  return number < 0 ? "-" + text : text;
}

}  // namespace vaultq::engine
