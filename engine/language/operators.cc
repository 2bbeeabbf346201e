#include "engine/language/operators.h"

#include <fmt/core.h>

#include <cmath>

#include "engine/language/bounds.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"
#include "parser/value/row.h"

namespace vaultq::engine {
namespace {

using syntax::BinaryOp;
using enum BinaryOp;

std::optional<std::size_t> Position(double number, std::size_t size) {
  const bool fits =
      number >= 0 && number < static_cast<double>(size) && number == std::trunc(number);
  return fits ? std::optional(static_cast<std::size_t>(number)) : std::nullopt;
}

}  // namespace

bool IsTrue(const Value& value) {
  if (value.is_boolean()) return value.boolean();
  if (value.is_number()) return std::abs(value.number()) > 0;
  return value.is_text() ? !value.text().empty() : !value.is_null();
}

bool IsTrueAndNotEmpty(const Value& value) {
  if (value.is_list()) return !value.list().empty();
  return value.is_map() && !value.row() ? !value.map().empty() : IsTrue(value);
}

double Calculate(BinaryOp op, double a, double b) {
  if (op == kAdd) return a + b;
  if (op == kSubtract) return a - b;
  if (op == kMultiply) return a * b;
  return op == kDivide ? a / b : std::fmod(a, b);
}

double CalculateOrFail(BinaryOp op, double a, double b) {
  if (b == 0 && (op == kDivide || op == kRemainder)) {
    throw Failure(Code::kEvaluation, "division by zero");
  }
  return Calculate(op, a, b);
}

bool Satisfies(BinaryOp op, std::partial_ordering order) {
  if (op == kLess) return std::is_lt(order);
  if (op == kLessEqual) return std::is_lteq(order);
  return op == kGreater ? std::is_gt(order) : std::is_gteq(order);
}

std::string Joined(std::string_view left, std::string_view right, const Limits& limits) {
  CheckBytes(left.size() + right.size(), limits);
  std::string joined;
  joined.reserve(left.size() + right.size());
  joined.append(left).append(right);
  return joined;
}

std::optional<Value> ItemAt(const List& list, double position) {
  const auto index = Position(position, list.size());
  return index ? std::optional(list[*index]) : std::nullopt;
}

std::optional<Value> CharacterAt(std::string_view text, double position) {
  const auto index = Position(position, CountCodePoints(text));
  if (!index) return std::nullopt;
  text.remove_prefix(OffsetOfCodePoint(text, *index));
  return text.substr(0, OffsetOfCodePoint(text, 1));
}

std::optional<Value> ElementAt(const Value& whole, const Value& key) {
  if (whole.is_map() && (key.is_text() || key.is_number())) return FindEntry(whole, ToText(key));
  if (!key.is_number()) return std::nullopt;
  if (whole.is_list()) return ItemAt(whole.list(), key.number());
  return whole.is_text() ? CharacterAt(whole.text(), key.number()) : std::nullopt;
}

std::string Described(const Value& value) {
  constexpr std::size_t kLongestQuote = 40;
  if (value.type() > Value::Type::kText) return fmt::format("a {}", TypeName(value.type()));
  if (!value.is_text()) return value.is_null() ? "null" : ToText(value);
  const std::size_t size = OffsetOfCodePoint(value.text(), kLongestQuote);
  return ToJson(value.text().substr(0, size) + (size < value.text().size() ? "..." : ""));
}

}  // namespace vaultq::engine
