#include "engine/query/bind/grouping.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "parser/diagnostics.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;
using syntax::Step;
using syntax::Term;

constexpr std::array<std::string_view, 6> kAggregateNames = {"count", "sum", "avg",
                                                             "min",   "max", "list"};

Expr AttributeNamed(std::string name, Span span) {
  return {.kind = Expr::Kind::kAttribute, .span = span, .name = std::move(name)};
}

bool HoldsAggregate(const Expr& expr) {
  return syntax::IsAggregate(expr) || std::ranges::any_of(expr.operands, HoldsAggregate);
}

class GroupRewriter {
 public:
  GroupRewriter(const Step& group, BoundQuery& bound, const Vocabulary& words)
      : keys_(group.terms), bound_(bound), query_(*bound.syntax), words_(words) {
    for (const Term& key : keys_) key_dumps_.push_back(syntax::Dump(key.expr));
  }

  // Lets what is rewritten from now on name these columns, which are rewritten already.
  void UseAliases(std::vector<Term> columns) { aliases_ = std::move(columns); }

  // A slot's name starts with a byte that no UTF-8 has, so no query can name it.
  Expr AddAggregate(Aggregate::Function function, const Expr* argument, Span span) {
    const std::string slot = "\xFF" + std::to_string(bound_.aggregates.size());
    bound_.aggregates.push_back({function, argument, slot});
    return AttributeNamed(slot, span);
  }

  Expr Rewrite(const Expr& expr) {
    // In count(list(x)), only the inner call is an aggregate.
    if (syntax::IsAggregate(expr) && std::ranges::none_of(expr.operands, HoldsAggregate)) {
      const auto* name = std::ranges::find(kAggregateNames, expr.name);
      return AddAggregate(static_cast<Aggregate::Function>(name - kAggregateNames.begin()),
                          expr.operands.empty() ? nullptr : expr.operands.data(), expr.span);
    }
    if (const Term* key = FindKey(expr)) return AttributeNamed(key->name, expr.span);
    if (expr.kind == Expr::Kind::kAttribute) return RewriteName(expr);
    if (expr.kind == Expr::Kind::kCurrent ||
        (expr.kind == Expr::Kind::kCall && words_.DependenceOf(expr.name) == Dependence::kRow)) {
      throw Failure(NotAKey(query_, expr));
    }
    Expr rewritten = expr;
    // In max(list(x)), max means the same in every dialect, as it would as an aggregate.
    if (syntax::IsAggregate(expr)) rewritten.name += kOfAggregate;
    for (std::size_t i = 0; i < expr.operands.size(); ++i)
      rewritten.operands[i] = Rewrite(expr.operands[i]);
    return rewritten;
  }

 private:
  const Term* FindKey(const Expr& expr) const {
    for (std::size_t i = 0; i < key_dumps_.size(); ++i) {
      const Term& key = keys_[i];
      if (expr.kind == Expr::Kind::kAttribute && expr.name == key.name) return &key;
      if (expr.kind == key.expr.kind && expr.depth == key.expr.depth &&
          syntax::Dump(expr) == key_dumps_[i])
        return &key;
    }
    return nullptr;
  }

  Expr RewriteName(const Expr& use) {
    const auto column = std::ranges::find(aliases_, use.name, &Term::name);
    if (column != aliases_.end()) return column->expr;
    if (use.or_variable) {
      bound_.must_be_variables.push_back(&use);
    } else if (!words_.IsCalledBare(use.name)) {
      throw Failure(NotAKey(query_, use));
    }
    return use;
  }

  std::span<const Term> keys_;
  BoundQuery& bound_;
  const syntax::Query& query_;
  const Vocabulary& words_;
  std::vector<Term> aliases_;
  std::vector<std::string> key_dumps_;
};

}  // namespace

Diagnostic NotAKey(const syntax::Query& query, const Expr& use) {
  const std::string_view text = use.span.In(query.source->text);
  return syntax::LocatedIn(
      *query.source, use.span,
      {.code = Code::kMisuse,
       .message = fmt::format("'{}' is not a key of the group, so it has no single value", text),
       .hint = text == "count"
                   ? "write count()"
                   : fmt::format("add it to 'group by', or write list({0}) or max({0})", text)});
}

void BindGrouped(std::span<const Step> steps, BoundQuery& bound, const Vocabulary& words) {
  const Step& group = steps[0];
  GroupRewriter rewriter(group, bound, words);
  Step select{Step::Kind::kProject, "select"};
  if (const Step* written = bound.syntax->Find(Step::Kind::kProject)) {
    for (const Term& column : written->terms)
      select.terms.push_back({rewriter.Rewrite(column.expr), column.name});
  } else {
    for (const Term& key : group.terms)
      select.terms.push_back({AttributeNamed(key.name, key.expr.span), key.name});
    const bool is_taken =
        std::ranges::find(select.terms, "count", &Term::name) != select.terms.end();
    select.terms.push_back(
        {rewriter.AddAggregate(Aggregate::Function::kCount, nullptr, bound.syntax->from_span),
         is_taken ? "count()" : "count"});
  }
  rewriter.UseAliases(select.terms);

  bound.steps.push_back(group);
  for (const Step& step : steps.subspan(1)) {
    if (step.kind != Step::Kind::kFilter && step.kind != Step::Kind::kSort) continue;
    Step& rewritten = bound.steps.emplace_back(Step{step.kind, step.keyword});
    for (const Term& term : step.terms)
      rewritten.terms.push_back(
          {.expr = rewriter.Rewrite(term.expr), .descending = term.descending});
  }
  bound.steps.push_back(std::move(select));
  if (steps.back().kind == Step::Kind::kLimit) bound.steps.push_back(steps.back());
}

}  // namespace vaultq::engine
