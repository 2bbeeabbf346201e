#include "engine/query/bind/uses.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;

void AddUses(const Expr& expr, const FunctionLibrary& functions, Uses& uses) {
  switch (expr.kind) {
    case Expr::Kind::kAttribute:
      uses.attributes.push_back(&expr);
      uses.impure |= !expr.or_variable && functions.IsCalledBare(expr.name) &&
                     functions.DependenceOf(expr.name) == Dependence::kAnything;
      break;
    case Expr::Kind::kCurrent:
      uses.whole_row = true;
      break;
    case Expr::Kind::kOuter:
      uses.outer = true;
      break;
    case Expr::Kind::kCall: {
      const Dependence dependence = functions.DependenceOf(expr.name);
      const std::string_view name = syntax::BaseName(expr.name);
      uses.impure |= dependence == Dependence::kAnything;
      uses.whole_row |= dependence == Dependence::kRow;
      // The others run text as code, which could name anything.
      uses.outer |= dependence == Dependence::kRow && name != "hasTag" && name != "search";
      break;
    }
    case Expr::Kind::kQuery: {
      const Uses inner = UsesOf(*expr.query, functions);
      uses.whole_row |= inner.outer;
      uses.impure |= inner.impure;
      break;
    }
    default:
      break;
  }
  for (const Expr& operand : expr.operands) AddUses(operand, functions, uses);
}

}  // namespace

Uses UsesOf(const Expr& expr, const FunctionLibrary& functions) {
  Uses uses;
  AddUses(expr, functions, uses);
  return uses;
}

Uses UsesOf(const syntax::Query& query, const FunctionLibrary& functions) {
  Uses uses;
  syntax::ForEachClause(query, [&](const Expr& expr) { AddUses(expr, functions, uses); });
  return uses;
}

}  // namespace vaultq::engine
