#include "engine/query/plan/view_plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/query/plan/fold.h"

namespace vaultq::engine {
namespace {

using index::Lookup;
using syntax::Expr;
using syntax::Step;

std::optional<Lookup> Combined(Lookup::Kind kind, std::vector<Lookup> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  return parts.empty() ? std::nullopt
                       : std::optional(Lookup{.kind = kind, .parts = std::move(parts)});
}

// A row that passes `and` is found by each operand's look-up, and one that passes `or` by some
// operand's, if each has one.
std::optional<Lookup> Narrow(const Expr& test, RowSource& source, const Meaning& meaning) {
  if (test.kind == Expr::Kind::kLiteral) {
    return meaning.is_true(test.value) ? std::nullopt : std::optional(Lookup{Lookup::Kind::kAny});
  }
  const bool is_or = test.kind == Expr::Kind::kOr;
  if (!is_or && test.kind != Expr::Kind::kAnd && test.kind != Expr::Kind::kIsTrue)
    return source.Narrow(test);
  std::vector<Lookup> parts;
  for (const Expr& operand : test.operands) {
    std::optional<Lookup> part = Narrow(operand, source, meaning);
    if (!part && is_or) return std::nullopt;
    if (part) parts.push_back(*std::move(part));
  }
  return Combined(is_or ? Lookup::Kind::kAny : Lookup::Kind::kAll, std::move(parts));
}

class ViewPlanner {
 public:
  ViewPlanner(const BoundQuery& query, RowSource& source, bool pushdown, const PlanContext& context)
      : query_(query), source_(source), context_(context), pushdown_(pushdown) {
    if (!pushdown) obstacle_ = "pushdown is off";
  }

  ViewPlan Plan() {
    for (const Step& step : query_.steps) {
      if (step.kind != Step::Kind::kFilter) break;
      Step& filter = plan_.filters.emplace_back(step);
      if (pushdown_) FoldAndCheck(step, filter);
      for (const syntax::Term& term : filter.terms) PlanCondition(filter, term.expr);
    }
    plan_.lookup = Combined(Lookup::Kind::kAll, std::move(lookups_));
    return std::move(plan_);
  }

 private:
  // Where it matters whether all rows fail, a filter that can fail must see them all, and so
  // nothing from there on may narrow the scan.
  void FoldAndCheck(const Step& written, Step& filter) {
    const auto may_have = [this](std::string_view name) { return source_.MayHave(name); };
    for (std::size_t i = 0; i < filter.terms.size(); ++i) {
      Expr& condition = filter.terms[i].expr;
      // A folded lambda points into the tree that it came from, which must be the one that stays.
      if (std::optional<Expr> folded = Fold(written.terms[i].expr, may_have, context_))
        condition = *std::move(folded);
      if (!obstacle_.empty() || query_.rules().on_failure != OnFailure::kDropsUnlessAll) continue;
      if (const Expr* fallible = FindFallible(condition, context_.meaning()))
        obstacle_ = fmt::format("'{}' may fail on some rows", context_.TextOf(*fallible));
    }
  }

  void PlanCondition(const Step& filter, const Expr& condition) {
    if (condition.kind == Expr::Kind::kAnd) {
      for (const Expr& operand : condition.operands) PlanCondition(filter, operand);
      return;
    }
    std::optional<Lookup> lookup =
        obstacle_.empty() ? Narrow(condition, source_, context_.meaning()) : std::nullopt;
    plan_.parts.push_back({fmt::format("{}{}{}", filter.keyword, filter.keyword.empty() ? "" : " ",
                                       context_.TextOf(condition)),
                           lookup ? Outcome::kSuperset : Outcome::kDeclined,
                           lookup              ? "an index look-up"
                           : obstacle_.empty() ? "no index lists what it tests"
                                               : obstacle_});
    if (lookup) lookups_.push_back(*std::move(lookup));
  }

  const BoundQuery& query_;
  RowSource& source_;
  const PlanContext& context_;
  const bool pushdown_;
  std::string obstacle_;
  std::vector<Lookup> lookups_;
  ViewPlan plan_;
};

}  // namespace

ViewPlan PlanView(const BoundQuery& query, RowSource& source, bool pushdown,
                  const PlanContext& context) {
  return ViewPlanner(query, source, pushdown, context).Plan();
}

}  // namespace vaultq::engine
