// Conversions between values, as JavaScript makes them. ToText is in vaultq/value.h.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "vaultq/value.h"

namespace vaultq {

// The shortest digits that read back exactly: "3", "0.1", "1e+21", "NaN", "-Infinity".
std::string NumberToText(double number);

// Ignores outer white space; "" is 0; reads 0x, 0o, 0b and Infinity; NaN for anything else.
double TextToNumber(std::string_view text);

// The whole of `text` as a decimal numeral with optional sign, fraction and exponent, or NaN.
double DecimalToNumber(std::string_view text);

// Null is 0, a list goes by its text, a map or regex is NaN.
double ToNumber(const Value& value);

// Null is 0, a boolean 1 or 0, and a text must be wholly a decimal numeral. Nothing else has one.
std::optional<double> StrictNumber(const Value& value);

// The number that `text` spells, as TextToNumber reads it, but nothing for "" and "Infinity".
std::optional<double> SpelledNumber(std::string_view text);

// `number` rounded to 15 significant digits, which undoes the error of one binary operation.
double RoundToDecimal(double number);

}  // namespace vaultq
