#include "engine/dialects/expresso/meaning.h"

#include <fmt/core.h>

#include "engine/dialects/vaultq/meaning.h"
#include "engine/language/operators.h"
#include "engine/language/print.h"
#include "parser/diagnostics.h"
#include "parser/value/row.h"

namespace vaultq::engine {
namespace {

using syntax::BinaryOp;
using syntax::Expr;
using enum BinaryOp;

bool IsNeitherNullNorFalse(const Value& value) {
  return value.is_boolean() ? value.boolean() : !value.is_null();
}

void Print(const Value& value, const Context& context, std::string& out) {
  AppendBracketed(value, /*spells_null=*/true, context.limits(), out);
}

// Numbers only, but `+` joins texts if either operand is one.
Value Arithmetic(BinaryOp op, const Value& left, const Value& right, const Context& context) {
  if (op == kAdd && (left.is_text() || right.is_text())) {
    std::string joined;
    Print(left, context, joined);
    Print(right, context, joined);
    return joined;
  }
  for (const Value* operand : {&left, &right}) {
    if (operand->is_number()) continue;
    throw Failure(Code::kEvaluation,
                  fmt::format("arithmetic needs numbers, not {}", Described(*operand)));
  }
  return CalculateOrFail(op, left.number(), right.number());
}

// Unordered with a null; else both must be numbers, texts or booleans.
std::partial_ordering Order(const Value& left, const Value& right) {
  const bool comparable = left.type() == right.type() && left.type() <= Value::Type::kText;
  if (comparable || left.is_null() || right.is_null()) return VaultqOrder(left, right);
  throw Failure(Code::kEvaluation,
                fmt::format("cannot order {} and {}", Described(left), Described(right)));
}

Value Binary(BinaryOp op, const Value& left, const Value& right, const Context& context) {
  if (IsArithmetic(op)) return Arithmetic(op, left, right, context);
  return IsOrdering(op) ? Satisfies(op, Order(left, right)) : left == right;
}

Value Negate(const Value& operand, const Context& context) {
  return operand.is_null() ? Value(0) : Arithmetic(kSubtract, 0, operand, context);
}

std::optional<Value> Member(const Value& object, std::string_view name,
                            const Context& /*context*/) {
  return FindEntry(object, name);
}

std::optional<Value> Index(const Value& object, const Value& key, const Context& /*context*/) {
  if (key.is_text()) return FindEntry(object, key.text());
  return key.is_number() && object.is_list() ? ItemAt(object.list(), key.number()) : std::nullopt;
}

// Only a key that a map lacks is null.
void OnAbsentMember(const Value& object, const Value& key) {
  if (object.is_map() && key.is_text()) return;
  const std::string what = object.is_list()
                               ? fmt::format("a list of length {}", object.list().size())
                               : Described(object);
  throw Failure(Code::kEvaluation, fmt::format("cannot read {} from {}", Described(key), what),
                "'?.' and '?[' give null instead");
}

bool CanFail(const Expr& node) {
  if (node.kind == Expr::Kind::kMember) return !node.null_safe;
  return node.kind == Expr::Kind::kBinary ? node.op != kIdentical : VaultqMeaning().can_fail(node);
}

constexpr StrictFunction kStrictFunctions[] = {
    // clang-format off
    {"abs"}, {"round"}, {"trim"}, {"concat"}, {"split"}, {"replace"}, {"startsWith"},
    {"endsWith"}, {"contains"}, {"length"}, {"first"}, {"last"}, {"reverse"}, {"sort"}, {"join"},
    {"substring"}, {"charAt"}, {"indexOf"}, {"ceil"}, {"floor"}, {"sqrt"}, {"exp"}, {"log"},
    {"log10"}, {"pow"}, {"min"}, {"max"}, {"sum"}, {"avg"}, {"size"}, {"subList"}, {"toString"},
    {"toNumber"}, {"parseDate"}, {"addDays"}, {"addMonths"}, {"addYears"}, {"daysBetween"},
    {"year"}, {"month"}, {"formatDate"}, {"dayOfMonth", "day"}, {"upperCase", "upper"},
    {"lowerCase", "lower"},
    // clang-format on
};

}  // namespace

const Meaning& ExpressoMeaning() {
  static const Meaning kMeaning = [] {
    Meaning meaning = VaultqMeaning();
    meaning.is_true = meaning.is_true_in_template = IsNeitherNullNorFalse;
    meaning.logic = Logic::kGivesBoolean;
    meaning.negate = Negate;
    meaning.binary = Binary;
    meaning.member = Member;
    meaning.index = Index;
    meaning.on_absent_member = OnAbsentMember;
    meaning.absent_name = FailOnUnknownVariable;
    meaning.print = Print;
    meaning.find_function = [](std::string_view name) {
      return FindInLibrary(name, kStrictFunctions);
    };
    meaning.checks_calls_late = true;
    meaning.can_fail = CanFail;
    return meaning;
  }();
  return kMeaning;
}

}  // namespace vaultq::engine
