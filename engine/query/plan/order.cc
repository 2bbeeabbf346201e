#include "engine/query/plan/order.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/query/bind/uses.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;

// What `key` stands for if it is an alias; null if that differs from row to row.
const Expr* WithoutAliases(const Expr& key, const BoundQuery& query, const PlanContext& context) {
  const auto is_alias = [&query](const Expr* use) { return query.FindAlias(use->name) != nullptr; };
  if (std::ranges::none_of(UsesOf(key, context.functions()).attributes, is_alias)) return &key;
  if (key.kind != Expr::Kind::kAttribute || context.reading.catalog.Has(context.kind, key.name))
    return nullptr;
  return &query.FindAlias(key.name)->expr;
}

// A column of one type sorts in SQL as it does for us. Anything else is sorted by its SortKey,
// which is what the evaluator sorts by.
Sql KeySql(const Expr& key, const Subject& subject, const PlanContext& context) {
  const SubjectSql value = ToSql(subject, context);
  if (IsSubject(key, subject) && value.type != SqlType::kAny) {
    // Ids are in the order of names.
    if (subject.name == "page") return FileOfSql("o.id");
    const bool is_file_name = index::TableOf(context.kind).is_file() && value.sql.text == "o.name";
    return is_file_name ? Sql("o.id") : value.sql;
  }
  auto callback = std::make_shared<const Callback>(
      Callback{context.TextOf(key), [&key, subject, &context](const std::optional<Value>& of) {
                 return EvaluateOn(key, subject, of, context);
               }});
  return Compose("sort_key(", value.sql, ", ", Bound(std::move(callback)), ")");
}

// The index has numbers before texts, each in our order. A marker would be out of place.
std::string IndexedPath(const Expr& key, const Subject& subject, const PlanContext& context) {
  if (!subject.via.empty() || FindBuiltin(context.kind, subject.name) != nullptr) return {};
  std::vector<std::string> ancestors;
  const std::optional<std::string> path = IndexedPathOf(key, subject, ancestors);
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
  for (const syntax::OrderKey& written : query.order_by) {
    const Expr* key = WithoutAliases(written.expr, query, context);
    if (key == nullptr)
      return fmt::format("'{}' may name a selected column", context.TextOf(written.expr));
    const auto found = SubjectOf(*key, context);
    if (const auto* obstacle = std::get_if<std::string>(&found)) return *obstacle;
    if (const Expr* fallible = FindFallible(*key))
      return fmt::format("'{}' is computed", context.TextOf(*fallible));

    const auto& subject = std::get<Subject>(found);
    if (order.first.empty()) {
      order.first = KeySql(*key, subject, context);
      order.indexed_path = IndexedPath(*key, subject, context);
    } else {
      order.rest << ", " << KeySql(*key, subject, context);
    }
    if (written.descending) order.rest << " DESC";
  }
  return order;
}

}  // namespace vaultq::engine
