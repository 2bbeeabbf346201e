#include "engine/query/plan/order.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/query/bind/uses.h"
#include "engine/query/plan/fold.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;

// What `key` stands for if it is an alias; null if that differs from row to row.
const Expr* WithoutAliases(const Expr& key, const BoundQuery& query, const PlanContext& context) {
  const auto is_alias = [&query](const Expr* use) { return query.FindAlias(use->name) != nullptr; };
  if (std::ranges::none_of(UsesOf(key, context.words).attributes, is_alias)) return &key;
  if (key.kind != Expr::Kind::kAttribute || context.reading.catalog.Has(context.kind, key.name))
    return nullptr;
  return &query.FindAlias(key.name)->expr;
}

// A column of one type sorts in SQL as it does for us. Anything else is sorted by its SortKey,
// which is what the evaluator sorts by.
index::Sql KeySql(const Expr& key, const Subject& subject, const PlanContext& context) {
  const index::SqlValue value = ToSql(subject, context);
  if (IsSubject(key, subject) && value.type != SqlType::kAny)
    return index::ColumnSortKey(subject.name, value.sql, context.kind);
  return index::ComputedSortKey(value.sql, context.TextOf(key),
                                [&key, subject, &context](const std::optional<Value>& of) {
                                  return EvaluateOn(key, subject, of, context);
                                });
}

// The index has numbers before texts, each in our order. A marker would be out of place.
std::string IndexedPath(const Expr& key, const Subject& subject, const PlanContext& context) {
  if (!subject.via.empty() || FindBuiltin(context.kind, subject.name) != nullptr) return {};
  std::vector<std::string> ancestors;
  const std::optional<std::string> path = IndexedPathOf(key, subject, context.meaning(), ancestors);
  const AttributeKey* entries = path ? context.reading.catalog.Key(context.kind, *path) : nullptr;
  const auto may_be_list = [&context](const std::string& ancestor) {
    const AttributeKey* above = context.reading.catalog.Key(context.kind, ancestor);
    return above != nullptr && above->has_others;
  };
  if (!path || entries == nullptr || entries->has_maps || entries->has_others ||
      std::ranges::any_of(ancestors, may_be_list)) {
    return {};
  }
  return *path;
}

}  // namespace

std::variant<SqlOrder, std::string> PushOrder(const BoundQuery& query, const PlanContext& context) {
  SqlOrder order;
  for (const syntax::Term& written : query.TermsOf(syntax::Step::Kind::kSort)) {
    const Expr* key = WithoutAliases(written.expr, query, context);
    if (key == nullptr)
      return fmt::format("'{}' may name a selected column", context.TextOf(written.expr));
    const auto found = SubjectOf(*key, context);
    if (const auto* obstacle = std::get_if<std::string>(&found)) return *obstacle;
    if (const Expr* fallible = FindFallible(*key, context.meaning()))
      return fmt::format("'{}' is computed", context.TextOf(*fallible));

    const auto& subject = std::get<Subject>(found);
    if (order.keys.empty()) order.indexed_path = IndexedPath(*key, subject, context);
    order.keys.push_back({KeySql(*key, subject, context), written.descending});
  }
  return order;
}

}  // namespace vaultq::engine
