#include "engine/query/bind/uses.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;

// Whether `expr` is one or more steps by name from @outer.
bool IsOuterPath(const Expr& expr) {
  const bool is_step =
      expr.kind == Expr::Kind::kMember ||
      (expr.kind == Expr::Kind::kIndex && expr.operands[1].kind == Expr::Kind::kLiteral);
  return is_step && (expr.operands[0].kind == Expr::Kind::kOuter || IsOuterPath(expr.operands[0]));
}

void AddUses(const Expr& expr, const Vocabulary& words, Uses& uses) {
  if (IsOuterPath(expr)) return uses.outer_paths.push_back(&expr);
  switch (expr.kind) {
    case Expr::Kind::kAttribute:
      uses.attributes.push_back(&expr);
      uses.impure |= !expr.or_variable && words.IsCalledBare(expr.name) &&
                     words.DependenceOf(expr.name) == Dependence::kAnything;
      break;
    case Expr::Kind::kCurrent:
    case Expr::Kind::kLambda:     // It keeps the row that it is made on.
    case Expr::Kind::kParameter:  // It differs from call to call, as the row does from row to row.
      uses.whole_row = true;
      break;
    case Expr::Kind::kOuter:
      uses.whole_outer = true;
      break;
    case Expr::Kind::kIndex:  // A computed name may read the page that a path leads to.
      uses.whole_outer |= IsOuterPath(expr.operands[0]);
      break;
    case Expr::Kind::kCall: {
      const Dependence dependence = words.DependenceOf(expr.name);
      uses.impure |= dependence == Dependence::kAnything;
      uses.whole_row |= dependence == Dependence::kRow || dependence == Dependence::kScope;
      uses.whole_outer |= dependence == Dependence::kScope;
      break;
    }
    case Expr::Kind::kQuery: {
      const Uses inner = UsesOf(*expr.query, words);
      uses.whole_row |= inner.whole_outer || !inner.outer_paths.empty();
      uses.impure |= inner.impure;
      break;
    }
    default:
      break;
  }
  for (const Expr& operand : expr.operands) AddUses(operand, words, uses);
}

}  // namespace

Uses UsesOf(const Expr& expr, const Vocabulary& words) {
  Uses uses;
  AddUses(expr, words, uses);
  return uses;
}

Uses UsesOf(const syntax::Query& query, const Vocabulary& words) {
  Uses uses;
  syntax::ForEachClause(query, [&](const Expr& expr) { AddUses(expr, words, uses); });
  return uses;
}

}  // namespace vaultq::engine
