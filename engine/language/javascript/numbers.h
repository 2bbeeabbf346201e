// What JavaScript's numbers do otherwise than printf.
#pragma once

#include <string>

namespace vaultq::engine {

// The exact binary value to `digits` decimals, from 0 to 100, with ties away from zero. From 1e21
// on, and for NaN, it is the number's usual text.
std::string ToFixed(double number, int digits);

}  // namespace vaultq::engine
