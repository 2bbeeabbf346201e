#include "engine/dialects/twig/meaning.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/dialects/vaultq/meaning.h"
#include "engine/language/operators.h"
#include "engine/language/print.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"
#include "parser/value/row.h"

namespace vaultq::engine {
namespace {

using syntax::BinaryOp;
using syntax::Expr;
using enum BinaryOp;

// As numbers if both have one (null is 0), else as their bracketed texts.
std::partial_ordering Order(const Value& left, const Value& right) {
  if (const auto a = StrictNumber(left)) {
    if (const auto b = StrictNumber(right)) return *a <=> *b;
  }
  if (left.is_text() && right.is_text()) return left.text() <=> right.text();
  // No limit applies: the texts are not kept, and these comparisons promise never to fail.
  constexpr Limits kUnlimited = {.value_bytes = ~std::size_t{0}};
  return Bracketed(left, kUnlimited) <=> Bracketed(right, kUnlimited);
}

// Equal to a list's item, a map's value, or any other value itself.
bool IsIn(const Value& left, const Value& right) {
  const auto equals = [&](const Value& item) { return std::is_eq(Order(left, item)); };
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

// To 15 digits. `**` and `//` round their operands and result to integers.
double Arithmetic(BinaryOp op, const Value& left, const Value& right) {
  const double a = Convert(left);
  const double b = Convert(right);
  if (op == kWholeMultiply) return RoundToDecimal(std::round(a) * std::round(b));
  if (op == kWholeDivide) {
    return RoundToDecimal(std::round(CalculateOrFail(kDivide, std::round(a), std::round(b))));
  }
  return RoundToDecimal(CalculateOrFail(op, a, b));
}

void Print(const Value& value, const Context& context, std::string& out) {
  AppendBracketed(value, /*spells_null=*/false, context.limits(), out);
}

Value Binary(BinaryOp op, const Value& left, const Value& right, const Context& context) {
  if (op == kEqual) return std::is_eq(Order(left, right));
  if (op == kIdentical) return left == right;
  if (IsOrdering(op)) return Satisfies(op, Order(left, right));
  if (op == kIn) return IsIn(left, right);
  if (op != kJoin) return Arithmetic(op, left, right);
  if (left.is_text() && right.is_text()) return Joined(left.text(), right.text(), context.limits());
  std::string joined = Bracketed(left, context.limits());
  Print(right, context, joined);
  return joined;
}

// Unlike a subtraction, it does not round.
Value Negate(const Value& operand, const Context& /*context*/) {
  if (const auto number = StrictNumber(operand)) return 0 - *number;
  throw Failure(Code::kEvaluation, fmt::format("toNumber: {} is not a number", Described(operand)));
}

std::optional<Value> Member(const Value& object, std::string_view name,
                            const Context& /*context*/) {
  if (object.is_text() && name == "length") return CountCodePoints(object.text());
  if (object.is_list() && name == "size") return object.list().size();
  return FindEntry(object, name);
}

// Keys and positions go by their text.
std::optional<Value> Index(const Value& object, const Value& key, const Context& /*context*/) {
  const std::string text = ToText(key);
  if (object.is_map()) return FindEntry(object, text);
  const double number = DecimalToNumber(text);
  const bool is_position = object.is_list() && !key.is_list() && NumberToText(number) == text;
  return is_position ? ItemAt(object.list(), number) : std::nullopt;
}

std::optional<Comparison> AsComparison(const Expr& test) {
  if (test.kind != Expr::Kind::kBinary) return VaultqMeaning().as_comparison(test);
  std::optional<Comparison> comparison = WrittenComparison(test);
  if (comparison) comparison->coerces_texts = test.op != kIdentical;
  return comparison;
}

constexpr StrictFunction kStrictFunctions[] = {
    // clang-format off
    {"abs"}, {"round"}, {"trim"}, {"concat"}, {"split"}, {"replace"}, {"startsWith"},
    {"endsWith"}, {"contains"}, {"length"}, {"first"}, {"last"}, {"reverse"}, {"sort"}, {"join"},
    {"number"}, {"even"}, {"odd"}, {"lower"}, {"upper"}, {"capitalize"}, {"title"}, {"keys"},
    {"size"}, {"slice"}, {"concatenate", "concat"},
    // clang-format on
};

}  // namespace

const Meaning& TwigMeaning() {
  static const Meaning kMeaning = [] {
    Meaning meaning = VaultqMeaning();
    meaning.is_true = meaning.is_true_in_template = IsTrueAndNotEmpty;
    meaning.logic = Logic::kGivesBoolean;
    meaning.negate = Negate;
    meaning.binary = Binary;
    meaning.member = Member;
    meaning.index = Index;
    meaning.absent_name = nullptr;
    meaning.print = Print;
    meaning.find_function = [](std::string_view name) {
      return FindInLibrary(name, kStrictFunctions);
    };
    meaning.checks_calls_late = true;
    meaning.as_comparison = AsComparison;
    return meaning;
  }();
  return kMeaning;
}

}  // namespace vaultq::engine
