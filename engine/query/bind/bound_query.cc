#include "engine/query/bind/bound_query.h"

#include <algorithm>

#include "engine/query/bind/grouping.h"
#include "engine/query/bind/uses.h"
#include "parser/diagnostics.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;
using syntax::Named;

bool IsAttribute(const Expr& expr, std::string_view name) {
  return expr.kind == Expr::Kind::kAttribute && expr.name == name;
}

bool HasName(const std::vector<Named>& clause, std::string_view name) {
  return std::ranges::find(clause, name, &Named::name) != clause.end();
}

// Calls `visit` on `expr` and all below it, but not inside embedded queries.
template <typename Visit>
void Walk(const Expr& expr, const Visit& visit) {
  visit(expr);
  for (const Expr& operand : expr.operands) Walk(operand, visit);
}

// An `and` is true by its own rule exactly if each operand is.
void SplitConditions(const Expr& expr, syntax::Truth truth, std::vector<Condition>& conditions) {
  if (expr.kind == Expr::Kind::kIsTrue) {
    SplitConditions(expr.operands[0], expr.truth, conditions);
  } else if (expr.kind == Expr::Kind::kAnd && expr.truth == truth) {
    for (const Expr& operand : expr.operands) SplitConditions(operand, truth, conditions);
  } else {
    conditions.push_back({&expr, truth});
  }
}

bool NeedsFlatten(const Uses& uses, const syntax::Query& query) {
  const auto is_flattened = [&query](const Expr* use) { return HasName(query.flatten, use->name); };
  return !query.flatten.empty() &&
         (uses.whole_row || uses.impure || std::ranges::any_of(uses.attributes, is_flattened));
}

// The `x` of `phrase = x`, unless it differs from row to row.
const Expr* PhraseIn(const Expr& condition, const FunctionLibrary& functions) {
  using enum syntax::BinaryOp;
  if (condition.kind != Expr::Kind::kBinary) return nullptr;
  if (condition.op != kLooseEqual && condition.op != kStrictEqual &&
      condition.op != kCoercedEqual) {
    return nullptr;
  }
  for (const std::size_t side : {0, 1}) {
    const Expr& other = condition.operands[1 - side];
    const Uses uses = UsesOf(other, functions);
    const auto is_constant = [&](const Expr* use) {
      return use->or_variable || functions.IsCalledBare(use->name);
    };
    if (IsAttribute(condition.operands[side], "phrase") && !uses.whole_row &&
        std::ranges::all_of(uses.attributes, is_constant)) {
      return &other;
    }
  }
  return nullptr;
}

void BindConditions(BoundQuery& bound, const FunctionLibrary& functions) {
  const syntax::Query& query = *bound.syntax;
  std::vector<Condition> conditions;
  for (const Expr& where : query.where) SplitConditions(where, syntax::Truth::kPlain, conditions);
  for (const Condition& condition : conditions) {
    if (query.from == kFullTextSource && bound.phrase == nullptr) {
      bound.phrase = PhraseIn(*condition.expr, functions);
      if (bound.phrase != nullptr) continue;
    }
    const bool is_late = NeedsFlatten(UsesOf(*condition.expr, functions), query);
    (is_late ? bound.flattened_conditions : bound.conditions).push_back(condition);
  }
  if (query.from == kFullTextSource && bound.phrase == nullptr) {
    throw Failure(syntax::LocatedIn(*query.source, query.from_span,
                                    {.code = Code::kMisuse,
                                     .message = "full-text needs to know what to look for",
                                     .hint = "write: full-text where phrase = \"some words\""}));
  }
}

void CollectAttributes(BoundQuery& bound, const FunctionLibrary& functions) {
  const syntax::Query& query = *bound.syntax;
  const auto names_attribute = [&](const Expr& expr) {
    return expr.kind == Expr::Kind::kAttribute && !functions.IsCalledBare(expr.name) &&
           !HasName(query.flatten, expr.name);
  };
  const auto collect = [&](const Expr& clause, bool sees_aliases) {
    Walk(clause, [&](const Expr& expr) {
      if (IsFollowed(expr) && expr.name != "length") bound.page_attributes.push_back(&expr);
      if (!names_attribute(expr) || (sees_aliases && bound.FindAlias(expr.name) != nullptr)) return;
      bound.attributes.push_back(&expr);
    });
  };
  for (const Expr& where : query.where) collect(where, false);
  for (const Named& named : query.flatten) collect(named.expr, false);
  for (const Named& key : query.group_by) collect(key.expr, false);
  for (const Aggregate& aggregate : bound.aggregates) {
    if (aggregate.argument != nullptr) collect(*aggregate.argument, false);
  }
  if (bound.is_grouped()) return;
  for (const Named& column : query.select) collect(column.expr, false);
  for (const syntax::OrderKey& key : query.order_by) collect(key.expr, true);
}

}  // namespace

bool IsFollowed(const Expr& expr) {
  return expr.kind == Expr::Kind::kMember &&
         (IsAttribute(expr.operands[0], "page") || IsAttribute(expr.operands[0], "target"));
}

const Named* BoundQuery::FindAlias(std::string_view name) const {
  const auto found = std::ranges::find(select, name, &Named::name);
  return found == select.end() || IsAttribute(found->expr, name) ? nullptr : &*found;
}

std::shared_ptr<const BoundQuery> Bind(std::shared_ptr<const syntax::Query> query,
                                       const FunctionLibrary& functions) {
  auto bound = std::make_shared<BoundQuery>();
  bound->syntax = std::move(query);
  const syntax::Query& syntax = *bound->syntax;
  BindConditions(*bound, functions);
  BindOutput(*bound, functions);
  CollectAttributes(*bound, functions);
  const Uses uses = UsesOf(syntax, functions);
  bound->is_repeatable = !uses.outer && !uses.impure;
  syntax::ForEachClause(syntax, [&](const Expr& clause) {
    Walk(clause, [&](const Expr& expr) {
      if (expr.query) bound->embedded[expr.query.get()] = Bind(expr.query, functions);
    });
  });
  return bound;
}

void CheckQueriesIn(const Expr& expr, const FunctionLibrary& functions) {
  Walk(expr, [&](const Expr& part) {
    if (part.query) Bind(part.query, functions);
  });
}

}  // namespace vaultq::engine
