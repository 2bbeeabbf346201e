#include "engine/dialects/vaultq/meaning.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/language/bounds.h"
#include "engine/language/builtin.h"
#include "engine/language/operators.h"
#include "engine/language/run.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::engine {
namespace {

using syntax::BinaryOp;
using Kind = Expr::Kind;
using Relation = Comparison::Relation;

// A list's member is the list of its items' members.
std::optional<Value> Member(const Value& object, std::string_view name, const Context& context) {
  if (object.is_map()) return FindEntry(object, name);
  const bool is_size = name == "length" || name == "size";
  if (object.is_text() && is_size) return CountCodePoints(object.text());
  if (!object.is_list()) return std::nullopt;
  if (is_size) return object.list().size();
  List members;
  members.reserve(object.list().size());
  std::size_t bytes = 0;
  for (const Value& item : object.list()) {
    const Value& member = members.emplace_back(Member(item, name, context).value_or(Value()));
    // What a row works out when it is named is not in the list's weight.
    if (item.is_bound_to_run()) CheckBytes(bytes += member.weight(), context.limits());
  }
  return members;
}

std::optional<Value> Index(const Value& object, const Value& key, const Context& context) {
  return key.is_text() ? Member(object, key.text(), context) : ElementAt(object, key);
}

Value AbsentName(const Expr& name, const Context& context) {
  if (name.kind == Kind::kVariable) return name.name == "config" ? Value(Map()) : Value();
  const Vocabulary words{VaultqMeaning(), context.run.environment().functions};
  return words.IsCalledBare(name.name) ? context.run.Invoke(name, context.scope, {}) : Value();
}

bool EndsInLiteral(const Expr& node, std::size_t operands, Value::Type type) {
  return node.operands.size() == operands && node.operands.back().kind == Kind::kLiteral &&
         node.operands.back().value.type() == type;
}

bool CanFail(const Expr& node) {
  if (node.kind == Kind::kMember) return false;
  if (node.kind == Kind::kBinary) {
    if (node.op == BinaryOp::kMatches) return !EndsInLiteral(node, 2, Value::Type::kRegex);
    return node.op < BinaryOp::kEqual;  // A result may pass a limit.
  }
  if (node.kind != Kind::kCall) return true;
  const bool compares_text =
      node.name == "startsWith" || node.name == "endsWith" || node.name == "contains";
  return !((compares_text || node.name == "hasTag") &&
           EndsInLiteral(node, compares_text ? 2 : 1, Value::Type::kText));
}

std::optional<Comparison> AsComparison(const Expr& test) {
  if (test.kind == Kind::kCall) {
    if (test.name == "search" && EndsInLiteral(test, 1, Value::Type::kText))
      return Comparison{nullptr, Relation::kIsFound, test.operands[0].value};
    if (!EndsInLiteral(test, 2, Value::Type::kText)) return std::nullopt;
    const Expr* operand = test.operands.data();
    const Value& text = test.operands[1].value;
    if (test.name == "startsWith") return Comparison{operand, Relation::kStartsWith, text};
    if (test.name == "contains") return Comparison{operand, Relation::kHolds, text, false, true};
  }
  std::optional<Comparison> comparison = WrittenComparison(test);
  if (comparison && test.op == BinaryOp::kEqual)
    comparison->looks_into_lists = comparison->operand == test.operands.data();
  return comparison;
}

constexpr Meaning kMeaning = {
    .is_true = IsTrue,
    .is_true_in_template =
        [](const Value& value) { return value.is_list() ? !value.list().empty() : IsTrue(value); },
    .logic = Logic::kGivesOperand,
    .negate =
        [](const Value& operand, const Context& /*context*/) {
          return operand.is_null() ? Value() : -ToNumber(operand);
        },
    .binary = VaultqBinary,
    .member = Member,
    .index = Index,
    .absent_name = AbsentName,
    .print = PrintMarkdown,
    .find_function = [](std::string_view name) { return FindInLibrary(name); },
    .function_names = [] { return Library().names(); },
    .has_aggregates = true,
    .can_fail = CanFail,
    .as_comparison = AsComparison,
};

}  // namespace

const Meaning& VaultqMeaning() { return kMeaning; }

Callee FindInLibrary(std::string_view name, std::span<const StrictFunction> strict) {
  if (name.ends_with(kOfAggregate)) return {Library().Find(name.substr(0, name.find('/')))};
  const auto found = std::ranges::find(strict, name, &StrictFunction::name);
  if (found == strict.end()) return {Library().Find(name)};
  return {Library().Find(found->library_name), /*is_strict=*/true};
}

Value FailOnUnknownVariable(const Expr& name, const Context& context) {
  if (name.kind != Kind::kName || context.scope.in_query) return {};
  const Value object = context.scope.row ? context.scope.row->ToValue() : Value();
  std::vector<std::string_view> known;
  for (const auto& entry : context.run.environment().variables) known.emplace_back(entry.first);
  if (object.is_map()) {
    for (const auto& entry : object.map()) known.emplace_back(entry.first);
  }
  const auto nearest = NearestName(name.name, known);
  throw Failure(Code::kUnknownName, fmt::format("no variable named '{}'", name.name),
                nearest ? fmt::format("try '{}'", *nearest) : "");
}

}  // namespace vaultq::engine
