#include "parser/value/convert.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>

#include "parser/text/unicode.h"
#include "parser/value/regex.h"
#include "parser/value/spelling.h"

namespace vaultq {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <typename... Arguments>
std::string Digits(Arguments... arguments) {
  std::array<char, 48> buffer{};
  return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), arguments...).ptr};
}

double IntegerInBase(std::string_view digits, int base) {
  double result = 0;
  for (const char& c : digits) {
    int digit = 0;
    if (std::from_chars(&c, &c + 1, digit, base).ec != std::errc()) return kNaN;
    result = result * base + digit;
  }
  return result;
}

// For an unsigned numeral that no double holds: whether it is too large rather than too small.
bool Overflows(std::string_view numeral) {
  const std::size_t e = std::min(numeral.find_first_of("eE"), numeral.size());
  const double exponent = e == numeral.size() ? 0 : DecimalToNumber(numeral.substr(e + 1));
  const auto point = static_cast<double>(std::min(numeral.find('.'), e));
  return point - static_cast<double>(numeral.find_first_not_of("0.")) + exponent > 0;
}

void AppendText(const Value& value, std::string& out) {
  switch (value.type()) {
    case Value::Type::kNull:
      break;
    case Value::Type::kNumber:
      out += NumberToText(value.number());
      break;
    case Value::Type::kText:
      out += value.text();
      break;
    case Value::Type::kList:
      for (const Value& item : value.list()) {
        if (&item != value.list().data()) out += ',';
        AppendText(item, out);
      }
      break;
    case Value::Type::kBoolean:
    case Value::Type::kMap:
      AppendJson(value, out);
      break;
    case Value::Type::kRegex:
      out += '/' + value.regex().pattern() + '/';
      break;
    case Value::Type::kDate:
      out += SpellDate(value.date());
      break;
    case Value::Type::kDuration:
      out += SpellDuration(value.duration());
      break;
    case Value::Type::kLink:
      out += SpellLink(value.link());
      break;
    case Value::Type::kFunction:
      out += "<function>";
      break;
  }
}

}  // namespace

std::string NumberToText(double number) {
  if (std::isnan(number)) return "NaN";
  if (std::isinf(number)) return number > 0 ? "Infinity" : "-Infinity";
  if (std::abs(number) < 1e15 && number == std::trunc(number)) {
    return Digits(static_cast<std::int64_t>(number));
  }
  if (number < 0) return '-' + NumberToText(-number);

  const std::string scientific = Digits(number, std::chars_format::scientific);
  const std::size_t e = scientific.find('e');
  const int exponent = std::stoi(scientific.substr(e + 1));
  std::string digits = scientific.substr(0, e);
  if (exponent < -6 || exponent > 20) {
    return digits + (exponent < 0 ? "e" : "e+") + std::to_string(exponent);
  }
  std::erase(digits, '.');
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + digits;
  const std::size_t whole = exponent + 1;
  if (digits.size() <= whole) return digits.append(whole - digits.size(), '0');
  return digits.insert(whole, ".");
}

double DecimalToNumber(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !(IsAsciiDigit(text[0]) || text[0] == '.')) return kNaN;
  double number = kNaN;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (end != text.data() + text.size()) return kNaN;
  if (error == std::errc::result_out_of_range) number = Overflows(text) ? kInfinity : 0;
  return negative ? -number : number;
}

double TextToNumber(std::string_view text) {
  text = Trim(text);
  if (text.empty()) return 0;
  if (text == "Infinity" || text == "+Infinity") return kInfinity;
  if (text == "-Infinity") return -kInfinity;
  if (text.size() > 2 && text[0] == '0') {
    if (text[1] == 'x' || text[1] == 'X') return IntegerInBase(text.substr(2), 16);
    if (text[1] == 'o' || text[1] == 'O') return IntegerInBase(text.substr(2), 8);
    if (text[1] == 'b' || text[1] == 'B') return IntegerInBase(text.substr(2), 2);
  }
  return DecimalToNumber(text);
}

double ToNumber(const Value& value) {
  switch (value.type()) {
    case Value::Type::kNull:
      return 0;
    case Value::Type::kBoolean:
      return value.boolean() ? 1 : 0;
    case Value::Type::kNumber:
      return value.number();
    case Value::Type::kText:
      return TextToNumber(value.text());
    case Value::Type::kList:
      return TextToNumber(ToText(value));
    default:
      return kNaN;
  }
}

std::optional<double> StrictNumber(const Value& value) {
  if (value.type() < Value::Type::kText) return ToNumber(value);
  const double number = value.is_text() ? DecimalToNumber(value.text()) : kNaN;
  return std::isnan(number) ? std::nullopt : std::optional(number);
}

std::optional<double> SpelledNumber(std::string_view text) {
  text = Trim(text);
  const double number = text.empty() || text.ends_with("Infinity") ? kNaN : TextToNumber(text);
  return std::isnan(number) ? std::nullopt : std::optional(number);
}

double RoundToDecimal(double number) {
  if (!std::isfinite(number)) return number;
  return DecimalToNumber(Digits(number, std::chars_format::scientific, 14));
}

std::string ToText(const Value& value) {
  std::string text;
  AppendText(value, text);
  return text;
}

}  // namespace vaultq
