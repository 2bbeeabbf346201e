#include "engine/query/bind/bound_query.h"

#include <algorithm>

#include "engine/language/evaluator.h"
#include "engine/query/bind/grouping.h"
#include "engine/query/bind/uses.h"
#include "parser/diagnostics.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;
using syntax::Step;
using syntax::Term;
using enum Step::Kind;

bool IsAttribute(const Expr& expr, std::string_view name) {
  return expr.kind == Expr::Kind::kAttribute && expr.name == name;
}

bool HasName(std::span<const Term> terms, std::string_view name) {
  return std::ranges::find(terms, name, &Term::name) != terms.end();
}

// Calls `visit` on `expr` and all below it, but not inside embedded queries.
template <typename Visit>
void Walk(const Expr& expr, const Visit& visit) {
  visit(expr);
  for (const Expr& operand : expr.operands) Walk(operand, visit);
}

void SplitAtAnd(const Expr& expr, std::vector<const Expr*>& conditions) {
  if (expr.kind != Expr::Kind::kAnd && expr.kind != Expr::Kind::kIsTrue)
    return conditions.push_back(&expr);
  for (const Expr& operand : expr.operands) SplitAtAnd(operand, conditions);
}

bool NeedsFlatten(const Uses& uses, const Step& flatten) {
  const auto is_flattened = [&](const Expr* use) { return HasName(flatten.terms, use->name); };
  return uses.whole_row || uses.impure || std::ranges::any_of(uses.attributes, is_flattened);
}

// The `x` of `phrase = x`, unless it differs from row to row.
const Expr* PhraseIn(const Expr& condition, const Vocabulary& words) {
  using enum syntax::BinaryOp;
  if (condition.kind != Expr::Kind::kBinary) return nullptr;
  if (condition.op != kEqual && condition.op != kIdentical) return nullptr;
  for (const std::size_t side : {0, 1}) {
    const Expr& other = condition.operands[1 - side];
    const Uses uses = UsesOf(other, words);
    const auto is_constant = [&](const Expr* use) {
      return use->or_variable || words.IsCalledBare(use->name);
    };
    if (IsAttribute(condition.operands[side], "phrase") && !uses.whole_row &&
        std::ranges::all_of(uses.attributes, is_constant)) {
      return &other;
    }
  }
  return nullptr;
}

// Where a failure ends the query, a false condition drops a row even if another fails on it. So
// their order is free, and one can move before a flatten whose names it does not read.
void BindFilter(const Step& filter, BoundQuery& bound, const Vocabulary& words) {
  std::vector<Step>& steps = bound.steps;
  std::vector<const Expr*> conditions;
  for (const Term& term : filter.terms) SplitAtAnd(term.expr, conditions);
  const auto add_at = [&](std::size_t place, const Expr& condition) {
    if (place == 0 || steps[place - 1].kind != kFilter)
      steps.insert(steps.begin() + static_cast<std::ptrdiff_t>(place++), {kFilter, filter.keyword});
    steps[place - 1].terms.push_back({condition});
  };
  for (const Expr* condition : conditions) {
    if (bound.syntax->from == kFullTextSource && bound.phrase == nullptr) {
      bound.phrase = PhraseIn(*condition, words);
      if (bound.phrase != nullptr) continue;
    }
    std::size_t place = steps.size();
    const std::size_t before = place - (place > 0 && steps.back().kind == kFilter ? 1 : 0);
    if (before > 0 && steps[before - 1].kind == kFlatten &&
        !NeedsFlatten(UsesOf(*condition, words), steps[before - 1])) {
      place = before - 1;
    }
    add_at(place, *condition);
  }
}

void BindSteps(BoundQuery& bound, const Vocabulary& words) {
  const syntax::Query& query = *bound.syntax;
  std::span<const Step> rest = query.steps;
  for (; !rest.empty(); rest = rest.subspan(1)) {
    if (rest[0].kind == kGroup && words.meaning.has_aggregates) break;
    if (rest[0].kind == kFilter && bound.rules().on_failure == OnFailure::kEndsQuery) {
      BindFilter(rest[0], bound, words);
    } else {
      bound.steps.push_back(rest[0]);
    }
  }
  if (query.from == kFullTextSource && bound.phrase == nullptr) {
    throw Failure(syntax::LocatedIn(*query.source, query.from_span,
                                    {.code = Code::kMisuse,
                                     .message = "full-text needs to know what to look for",
                                     .hint = "write: full-text where phrase = \"some words\""}));
  }
  if (!rest.empty()) BindGrouped(rest, bound, words);
}

void CollectAttributes(BoundQuery& bound, const Vocabulary& words) {
  const syntax::Query& query = *bound.syntax;
  const auto collect = [&](const Expr& clause, bool sees_aliases) {
    Walk(clause, [&](const Expr& expr) {
      if (IsFollowed(expr) && expr.name != "length") bound.page_attributes.push_back(&expr);
      if (expr.kind != Expr::Kind::kAttribute || words.IsCalledBare(expr.name)) return;
      if (HasName(bound.TermsOf(kFlatten), expr.name)) return;
      if (!sees_aliases || bound.FindAlias(expr.name) == nullptr) bound.attributes.push_back(&expr);
    });
  };
  // Later steps read a group's row, not the objects.
  const Step* group = query.Find(kGroup);
  for (const Step::Kind kind : {kFilter, kFlatten, kGroup, kProject, kSort}) {
    for (const Step& step : query.steps) {
      if (step.kind != kind || (group != nullptr && &step > group)) continue;
      for (const Term& term : step.terms) collect(term.expr, kind == kSort);
    }
  }
  for (const Aggregate& aggregate : bound.aggregates) {
    if (aggregate.argument != nullptr) collect(*aggregate.argument, false);
  }
}

}  // namespace

bool IsFollowed(const Expr& expr) {
  return expr.kind == Expr::Kind::kMember &&
         (IsAttribute(expr.operands[0], "page") || IsAttribute(expr.operands[0], "target"));
}

const Step* BoundQuery::Find(Step::Kind kind) const {
  const auto found = std::ranges::find(steps, kind, &Step::kind);
  return found == steps.end() ? nullptr : &*found;
}

Layout BoundQuery::layout() const {
  Layout shown = syntax->layout;
  if (!shown.columns.empty()) return shown;
  for (const Term& column : TermsOf(Step::Kind::kProject)) {
    if (std::ranges::find(shown.columns, column.name) == shown.columns.end())
      shown.columns.push_back(column.name);
  }
  return shown;
}

std::span<const Term> BoundQuery::TermsOf(Step::Kind kind) const {
  const Step* step = Find(kind);
  return step ? step->terms : std::span<const Term>();
}

std::span<const Term> BoundQuery::conditions() const {
  return !steps.empty() && steps[0].kind == kFilter ? steps[0].terms : std::span<const Term>();
}

const Term* BoundQuery::FindAlias(std::string_view name) const {
  if (!rules().sorts_by_aliases) return nullptr;
  const std::span<const Term> select = TermsOf(kProject);
  const auto found = std::ranges::find(select, name, &Term::name);
  return found == select.end() || IsAttribute(found->expr, name) ? nullptr : &*found;
}

std::shared_ptr<const BoundQuery> Bind(std::shared_ptr<const syntax::Query> query,
                                       const FunctionLibrary& functions) {
  const Vocabulary words = functions.In(query->source->dialect);
  auto bound = std::make_shared<BoundQuery>();
  bound->syntax = std::move(query);
  bound->meaning = &words.meaning;
  const syntax::Query& syntax = *bound->syntax;
  BindSteps(*bound, words);
  if (bound->rules().open == nullptr) CollectAttributes(*bound, words);
  if (Uses uses = UsesOf(syntax, words); !uses.whole_outer && !uses.impure)
    bound->outer_paths = std::move(uses.outer_paths);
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

std::shared_ptr<const BoundQuery> PrepareQuery(std::string_view text, const ParseOptions& options,
                                               const FunctionLibrary& functions) {
  const QueryRules& rules = RulesOf(functions.In(options.dialect).meaning);
  auto query = rules.parse ? rules.parse(text, options) : OrThrow(ParseQuery(text, options));
  CheckCalls(*query, functions);
  return Bind(std::move(query), functions);
}

}  // namespace vaultq::engine
