// Truth and the binary operators. Member access is in access.cc.
#include "engine/language/operators.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <compare>

#include "engine/language/bounds.h"
#include "engine/language/print.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"
#include "parser/value/order.h"
#include "parser/value/regex.h"

namespace vaultq::engine {
namespace {

using syntax::BinaryOp;
using syntax::TextStyle;
using syntax::Truth;
using enum BinaryOp;

// Each family of operators lists its members in the order of the plain ones, so that one
// distance turns any of them into its plain counterpart.
BinaryOp Counterpart(BinaryOp op, BinaryOp family, BinaryOp plain_family) {
  return static_cast<BinaryOp>(static_cast<int>(op) - static_cast<int>(family) +
                               static_cast<int>(plain_family));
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

// The text of `value`, which is made in `storage` unless the value is one.
const std::string& TextOf(const Value& value, std::string& storage) {
  return value.is_text() ? value.text() : storage = ToText(value);
}

Value Join(const Value& left, const Value& right, const Limits& limits) {
  std::string storage[2];
  const std::string& a = TextOf(left, storage[0]);
  const std::string& b = TextOf(right, storage[1]);
  CheckBytes(a.size() + b.size(), limits);
  std::string joined;
  joined.reserve(a.size() + b.size());
  joined.append(a).append(b);
  return joined;
}

Value JoinIn(TextStyle style, const Value& left, const Value& right, const Limits& limits) {
  if (left.is_text() && right.is_text()) return Join(left, right, limits);
  std::string joined = Printed(left, style, limits);
  AppendPrinted(right, style, limits, joined);
  return joined;
}

bool IsTextOrList(const Value& value) { return value.is_text() || value.is_list(); }

bool Holds(const List& list, const Value& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

std::vector<std::string> SortedKeys(const List& list) {
  std::vector<std::string> keys(list.size());
  std::transform(list.begin(), list.end(), keys.begin(), SortKey);
  std::sort(keys.begin(), keys.end());
  return keys;
}

bool LooselyEqual(const Value& left, const Value& right) {
  if (left.is_list()) {
    if (!right.is_list()) return Holds(left.list(), right);
    return left.list().size() == right.list().size() &&
           SortedKeys(left.list()) == SortedKeys(right.list());
  }
  if (right.is_list()) return LooselyEqual(left, ToText(right));
  if (left.type() == right.type()) return left == right;
  return !left.is_null() && !right.is_null() && ToNumber(left) == ToNumber(right);
}

std::partial_ordering PlainOrder(const Value& left, const Value& right) {
  if (left.is_null() || right.is_null()) return std::partial_ordering::unordered;
  if (!IsTextOrList(left) || !IsTextOrList(right)) return ToNumber(left) <=> ToNumber(right);
  std::string storage[2];
  return TextOf(left, storage[0]) <=> TextOf(right, storage[1]);
}

bool Matches(const Value& left, const Value& right, const Limits& limits) {
  if (left.is_null() || right.is_null()) return false;
  std::string storage;
  const std::string& text = TextOf(left, storage);
  if (right.is_regex()) return right.regex().FoundIn(text);
  return OrThrow(Regex::Compile(ToText(right), Regex::Case::kIgnore, limits))->FoundIn(text);
}

bool IsIn(const Value& left, const Value& right) {
  if (right.is_list()) return Holds(right.list(), left);
  std::string storage;
  return right.is_text() && !left.is_null() &&
         FindText(right.text(), TextOf(left, storage)) != std::string::npos;
}

std::partial_ordering CoercedOrder(const Value& left, const Value& right) {
  if (const auto a = StrictNumber(left)) {
    if (const auto b = StrictNumber(right)) return *a <=> *b;
  }
  if (left.is_text() && right.is_text()) return left.text() <=> right.text();
  // No limit applies: the texts are not kept, and these comparisons promise never to fail.
  constexpr Limits kUnlimited = {.value_bytes = ~std::size_t{0}};
  return Printed(left, TextStyle::kBracketed, kUnlimited) <=>
         Printed(right, TextStyle::kBracketed, kUnlimited);
}

bool IsCoercedIn(const Value& left, const Value& right) {
  const auto equals = [&](const Value& item) { return std::is_eq(CoercedOrder(left, item)); };
  if (right.is_list()) return std::any_of(right.list().begin(), right.list().end(), equals);
  if (!right.is_map()) return equals(right);
  return std::any_of(right.map().begin(), right.map().end(),
                     [&](const Map::Entry& entry) { return equals(entry.second); });
}

double Convert(const Value& value) {
  if (const auto number = StrictNumber(value)) return *number;
  throw Failure(Code::kEvaluation, fmt::format("{} is not a number", Described(value)),
                value.is_text() ? "to join texts, write '~'" : "");
}

Value DecimalArithmetic(BinaryOp op, const Value& left, const Value& right) {
  const double a = Convert(left);
  const double b = Convert(right);
  if (op == kRoundedMultiply) return RoundToDecimal(std::round(a) * std::round(b));
  if (op == kRoundedDivide) {
    return RoundToDecimal(std::round(CalculateOrFail(kDivide, std::round(a), std::round(b))));
  }
  return RoundToDecimal(CalculateOrFail(Counterpart(op, kDecimalAdd, kAdd), a, b));
}

Value TypedArithmetic(BinaryOp op, const Value& left, const Value& right, const Limits& limits) {
  if (op == kAdd && (left.is_text() || right.is_text())) {
    return JoinIn(TextStyle::kBracketedNull, left, right, limits);
  }
  for (const Value* operand : {&left, &right}) {
    if (operand->is_number()) continue;
    throw Failure(Code::kEvaluation,
                  fmt::format("arithmetic needs numbers, not {}", Described(*operand)));
  }
  return CalculateOrFail(op, left.number(), right.number());
}

std::partial_ordering TypedOrder(const Value& left, const Value& right) {
  const bool comparable = left.type() == right.type() && left.type() <= Value::Type::kText;
  if (comparable || left.is_null() || right.is_null()) return PlainOrder(left, right);
  throw Failure(Code::kEvaluation,
                fmt::format("cannot order {} and {}", Described(left), Described(right)));
}

}  // namespace

std::string Described(const Value& value) {
  constexpr std::size_t kLongestQuote = 40;
  if (value.type() > Value::Type::kText) return fmt::format("a {}", TypeName(value.type()));
  if (!value.is_text()) return value.is_null() ? "null" : ToText(value);
  const std::size_t size = OffsetOfCodePoint(value.text(), kLongestQuote);
  return ToJson(value.text().substr(0, size) + (size < value.text().size() ? "..." : ""));
}

bool IsTrue(const Value& value, Truth truth) {
  switch (value.type()) {
    case Value::Type::kNull:
      return false;
    case Value::Type::kBoolean:
      return value.boolean();
    case Value::Type::kNumber:
      return truth == Truth::kNonNull || truth == Truth::kPresent || std::abs(value.number()) > 0;
    case Value::Type::kText:
      return truth == Truth::kNonNull || !value.text().empty();
    case Value::Type::kList:
      return (truth != Truth::kNonEmpty && truth != Truth::kNonEmptyList) || !value.list().empty();
    case Value::Type::kMap:
      return truth != Truth::kNonEmpty || !value.map().empty();
    default:
      return true;
  }
}

Value ApplyBinary(BinaryOp op, const Value& left, const Value& right, const Limits& limits) {
  switch (op) {
    case kAdd:
      if (IsTextOrList(left) || IsTextOrList(right)) return Join(left, right, limits);
      [[fallthrough]];
    case kSubtract:
    case kMultiply:
    case kDivide:
    case kRemainder:
      if (left.is_null() || right.is_null()) return {};
      return Calculate(op, ToNumber(left), ToNumber(right));
    case kJoin:
      return Join(left, right, limits);
    case kLooseEqual:
      return LooselyEqual(left, right);
    case kStrictEqual:
      return left == right;
    case kMatches:
      return Matches(left, right, limits);
    case kIn:
      return IsIn(left, right);
    case kLess:
    case kLessEqual:
    case kGreater:
    case kGreaterEqual:
      return Satisfies(op, PlainOrder(left, right));
    case kDecimalAdd:
    case kDecimalSubtract:
    case kDecimalMultiply:
    case kDecimalDivide:
    case kDecimalRemainder:
    case kRoundedMultiply:
    case kRoundedDivide:
      return DecimalArithmetic(op, left, right);
    case kBracketedJoin:
      return JoinIn(TextStyle::kBracketed, left, right, limits);
    case kCoercedEqual:
      return std::is_eq(CoercedOrder(left, right));
    case kCoercedIn:
      return IsCoercedIn(left, right);
    case kCoercedLess:
    case kCoercedLessEqual:
    case kCoercedGreater:
    case kCoercedGreaterEqual:
      return Satisfies(Counterpart(op, kCoercedLess, kLess), CoercedOrder(left, right));
    case kTypedAdd:
    case kTypedSubtract:
    case kTypedMultiply:
    case kTypedDivide:
    case kTypedRemainder:
      return TypedArithmetic(Counterpart(op, kTypedAdd, kAdd), left, right, limits);
    case kTypedLess:
    case kTypedLessEqual:
    case kTypedGreater:
    case kTypedGreaterEqual:
      return Satisfies(Counterpart(op, kTypedLess, kLess), TypedOrder(left, right));
  }
  return {};
}

// Not kMatches, whose right side may be text that is no regex.
bool IsTotalTest(BinaryOp op) {
  return (op >= kLooseEqual && op <= kGreaterEqual && op != kMatches) ||
         (op >= kCoercedEqual && op <= kCoercedGreaterEqual);
}

}  // namespace vaultq::engine
