#include "engine/query/plan/pushdown.h"

#include <fmt/core.h>

#include <cmath>

#include "engine/query/plan/fold.h"

namespace vaultq::engine {
namespace {

using index::Sql;
using index::SqlValue;
using syntax::Expr;
using Relation = Comparison::Relation;

Pushdown Declined(std::string reason) { return {.reason = std::move(reason)}; }
Pushdown Exact(std::string reason, Sql predicate) {
  return {Outcome::kExact, std::move(reason), std::move(predicate)};
}

// A condition on one subject.
struct Test {
  const Expr& expr;
  Subject subject;
  const PlanContext& context;

  // An error counts as passing, which leaves the row to the evaluator to report.
  bool Passes(const std::optional<Value>& value) const {
    try {
      return context.meaning().is_true(EvaluateOn(expr, subject, value, context));
    } catch (const Failure& failure) {
      if (!IsAboutValues(failure)) throw;
      return true;
    }
  }
};

// not done  =>  o.done = 0
// Exact: the column has two values, and the evaluator is asked about each.
Pushdown PushFlag(const Test& test, const Sql& column) {
  const bool if_true = test.Passes(Value(true));
  if (if_true == test.Passes(Value(false))) return Exact("a constant", index::Always(if_true));
  return Exact("a column", index::FlagIs(column, if_true));
}

// level <= 2  =>  o.level <= 2          startsWith(name, "a/")  =>  o.name >= 'a/' AND < 'a/\xFF'
// Exact: the column is never NULL and holds the constant's type, so no affinity acts. SQLite orders
// numbers as we do, and texts by their bytes, which in UTF-8 is by code point.
std::optional<Pushdown> TryPushColumn(const Comparison& comparison, const SqlValue& column) {
  const Value& constant = comparison.constant;
  const bool is_text = column.type == SqlType::kText && comparison.IsOnBytes();
  const bool is_number =
      column.type == SqlType::kNumber && constant.is_number() && std::isfinite(constant.number());
  if (!is_text && !is_number) return std::nullopt;
  if (comparison.relation == Relation::kStartsWith)
    return Exact("a range of a column", index::StartsWith(column.sql, constant.text()));
  if (comparison.relation > Relation::kGreaterEqual) return std::nullopt;
  static_assert(int(Relation::kGreaterEqual) == int(index::Comparator::kGreaterEqual));
  return Exact("a column",
               index::Compare(column.sql, static_cast<index::Comparator>(comparison.relation),
                              is_text ? index::Parameter(constant.text()) : constant.number()));
}

// tags = "a"  =>  has_tag(o.tags, 'a')
// Exact: `tags` is always a list of texts, and a list is searched with no conversion.
std::optional<Pushdown> TryPushTag(const Comparison& comparison, const Test& test) {
  if (test.subject != Subject{.name = "tags"} || !comparison.looks_into_lists ||
      !comparison.IsOnBytes() || !index::TableOf(test.context.kind).Has("tags")) {
    return std::nullopt;
  }
  return Exact("a tag", index::HasTag(comparison.constant.text()));
}

// cost > 2  =>  holds(own(o.attributes, 'cost'), {cost > 2})
// The evaluator answers for each value, so 5 = "5", lists, null and NaN all come out as it has
// them. Exact if the test cannot fail. If it can, rows on which it does are kept: a superset.
Pushdown PushAnyValue(const Test& test, const Sql& value) {
  const auto passes = [test](const std::optional<Value>& of) { return Value(test.Passes(of)); };
  Pushdown pushdown =
      Exact("a test of one attribute", index::Holds(value, test.context.TextOf(test.expr), passes));
  if (const Expr* fallible = FindFallible(test.expr, test.context.meaning())) {
    pushdown.outcome = Outcome::kSuperset;
    pushdown.reason = fmt::format("'{}' may fail on some values", test.context.TextOf(*fallible));
  }
  return pushdown;
}

Pushdown PushPredicate(const Test& test) {
  const SqlValue value = ToSql(test.subject, test.context);
  if (value.type == SqlType::kBoolean && FindFallible(test.expr, test.context.meaning()) == nullptr)
    return PushFlag(test, value.sql);
  const std::optional<Comparison> comparison = test.context.meaning().as_comparison(test.expr);
  if (comparison && IsSubject(*comparison->operand, test.subject)) {
    if (auto pushdown = TryPushColumn(*comparison, value)) return std::move(*pushdown);
    if (auto pushdown = TryPushTag(*comparison, test)) return std::move(*pushdown);
  }
  return PushAnyValue(test, value.sql);
}

Pushdown PushTest(const Test& test) {
  Pushdown pushdown = PushPredicate(test);
  // No index lists the objects that lack an attribute, so it helps only if those are all out.
  if (!test.Passes(std::nullopt) && !test.Passes(Value())) {
    if (auto path = FindAccessPath(test.expr, test.subject, test.context))
      pushdown.paths.push_back(std::move(*path));
  }
  // A superset with no index would only do the work twice.
  const bool gains = pushdown.outcome == Outcome::kExact || !pushdown.paths.empty();
  return gains ? std::move(pushdown) : Declined(std::move(pushdown.reason));
}

// search("a")  =>  the object's page is among the full-text matches
// Exact: the evaluator asks the same index with the same expression.
std::optional<Pushdown> TryPushSearch(const Expr& expr, const PlanContext& context) {
  const std::optional<Comparison> comparison = context.meaning().as_comparison(expr);
  if (!comparison || comparison->relation != Relation::kIsFound ||
      context.kind == index::Kind::kData) {  // A data block can pass itself off as a page.
    return std::nullopt;
  }
  context.reading.full_text();
  AccessPath pages = index::PagesFound(comparison->constant.text());
  Pushdown pushdown = Exact("the full-text index", index::IsOnOneOf(pages));
  pushdown.paths.push_back(std::move(pages));
  return pushdown;
}

// `and` gives its first false operand and `or` its first true one, so as conditions they are
// SQL's. Operands are evaluated in order, so one that fails must keep the row even if a
// later one is false: all have to be exact.
Pushdown PushJunction(const Expr& expr, const PlanContext& context) {
  constexpr std::size_t kMostOperands = 64;  // SQLite limits the depth of an expression.
  if (expr.operands.size() > kMostOperands) return Declined("it has too many parts");
  const bool is_and = expr.kind == Expr::Kind::kAnd;
  Pushdown all = Exact("a combination of exact parts", {});
  std::vector<Sql> predicates;
  std::size_t page_paths = 0;
  for (const Expr& operand : expr.operands) {
    Pushdown part = PushCondition(operand, context);
    if (part.outcome != Outcome::kExact) return Declined(std::move(part.reason));
    predicates.push_back(std::move(part.predicate));
    if (!is_and && part.paths.size() > 1) part.paths.resize(1);
    for (AccessPath& path : part.paths) {
      page_paths += path.gives_pages ? 1 : 0;
      all.paths.push_back(std::move(path));
    }
  }
  all.predicate = is_and ? index::AllOf(predicates) : index::AnyOf(predicates);
  if (is_and) return all;
  // A row passes an `or` through one operand, so it is on that operand's path, if each has one.
  const bool is_covered =
      all.paths.size() == expr.operands.size() && page_paths % all.paths.size() == 0;
  all.paths = is_covered ? std::vector{index::Union(all.paths)} : std::vector<AccessPath>();
  return all;
}

// The complement of a superset is a subset, which would lose rows.
Pushdown PushNot(const Expr& expr, const PlanContext& context) {
  Pushdown inner = PushCondition(expr.operands[0], context);
  if (inner.outcome != Outcome::kExact) return Declined(std::move(inner.reason));
  return Exact(std::move(inner.reason), index::Not(inner.predicate));
}

}  // namespace

Pushdown PushCondition(const Expr& folded, const PlanContext& context) {
  if (folded.kind == Expr::Kind::kLiteral) {
    const bool holds = context.meaning().is_true(folded.value);
    Pushdown constant = Exact("a constant", index::Always(holds));
    if (!holds) constant.paths.push_back(index::Union({}));
    return constant;
  }
  if (folded.kind == Expr::Kind::kIsTrue) return PushCondition(folded.operands[0], context);
  if (folded.kind == Expr::Kind::kAnd || folded.kind == Expr::Kind::kOr ||
      folded.kind == Expr::Kind::kElvis) {
    return PushJunction(folded, context);
  }
  if (auto search = TryPushSearch(folded, context)) return std::move(*search);
  auto subject = SubjectOf(folded, context);
  if (const auto* found = std::get_if<Subject>(&subject))
    return PushTest({folded, *found, context});
  if (folded.kind == Expr::Kind::kNot) return PushNot(folded, context);
  return Declined(std::move(std::get<std::string>(subject)));
}

}  // namespace vaultq::engine
