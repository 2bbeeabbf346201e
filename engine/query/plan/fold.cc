#include "engine/query/plan/fold.h"

#include <algorithm>

#include "engine/query/bind/uses.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;

bool IsConstant(const Expr& expr, const PlanContext& context) {
  const Uses uses = UsesOf(expr, context.functions());
  return !uses.whole_row && !uses.impure &&
         std::ranges::none_of(uses.attributes, [&](const Expr* use) {
           return context.reading.catalog.Has(context.kind, use->name);
         });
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

}  // namespace

std::optional<Expr> Fold(const Expr& expr, const PlanContext& context) {
  if (expr.kind == Expr::Kind::kLiteral) return std::nullopt;
  if (IsConstant(expr, context)) return Evaluated(expr, context);
  std::optional<Expr> folded;
  for (std::size_t i = LooksIntoFirstOperand(expr) ? 1 : 0; i < expr.operands.size(); ++i) {
    std::optional<Expr> operand = Fold(expr.operands[i], context);
    if (!operand) continue;
    if (!folded) folded = expr;
    folded->operands[i] = std::move(*operand);
  }
  return folded;
}

}  // namespace vaultq::engine
