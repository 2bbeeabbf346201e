#include "engine/query/plan/fold.h"

#include <algorithm>

#include "engine/query/bind/uses.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;

bool IsConstant(const Expr& expr, const MayHave& may_have, const PlanContext& context) {
  const Uses uses = UsesOf(expr, context.words);
  return !uses.whole_row && !uses.impure &&
         std::ranges::none_of(uses.attributes,
                              [&](const Expr* use) { return may_have(use->name); });
}

// What these read from must stay a row or a name, not become a copy of its value.
bool LooksIntoFirstOperand(const Expr& expr) {
  return expr.kind == Expr::Kind::kIndex || expr.kind == Expr::Kind::kDefined;
}

std::optional<Expr> Evaluated(const Expr& expr, const PlanContext& context) {
  const ValueRow no_attributes{Map()};
  Scope scope = context.scope;
  scope.row = &no_attributes;
  try {
    return Expr{.span = expr.span, .value = context.evaluator.Evaluate(expr, scope)};
  } catch (const Failure& failure) {
    if (!IsAboutValues(failure)) throw;
    return std::nullopt;
  }
}

bool CanFailItself(const Expr& expr, const Meaning& meaning) {
  switch (expr.kind) {
    case Expr::Kind::kLiteral:
    case Expr::Kind::kAttribute:
    case Expr::Kind::kNot:
    case Expr::Kind::kIsTrue:
    case Expr::Kind::kAnd:
    case Expr::Kind::kOr:
    case Expr::Kind::kElvis:
    case Expr::Kind::kCoalesce:
    case Expr::Kind::kConditional:
    case Expr::Kind::kDefined:
      return false;
    case Expr::Kind::kMember:
    case Expr::Kind::kIndex:
    case Expr::Kind::kNegate:
    case Expr::Kind::kBinary:
    case Expr::Kind::kCall:
      return meaning.can_fail == nullptr || meaning.can_fail(expr);
    default:
      return true;
  }
}

}  // namespace

std::optional<Expr> Fold(const Expr& expr, const MayHave& may_have, const PlanContext& context) {
  if (expr.kind == Expr::Kind::kLiteral) return std::nullopt;
  if (IsConstant(expr, may_have, context)) return Evaluated(expr, context);
  std::optional<Expr> folded;
  for (std::size_t i = LooksIntoFirstOperand(expr) ? 1 : 0; i < expr.operands.size(); ++i) {
    std::optional<Expr> operand = Fold(expr.operands[i], may_have, context);
    if (!operand) continue;
    if (!folded) folded = expr;
    folded->operands[i] = std::move(*operand);
  }
  return folded;
}

const Expr* FindFallible(const Expr& expr, const Meaning& meaning) {
  for (const Expr& operand : expr.operands) {
    if (const Expr* fallible = FindFallible(operand, meaning)) return fallible;
  }
  return CanFailItself(expr, meaning) ? &expr : nullptr;
}

}  // namespace vaultq::engine
