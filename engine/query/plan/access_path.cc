#include "engine/query/plan/access_path.h"

#include <algorithm>

#include "engine/language/operators.h"
#include "index/links/resolver.h"

namespace vaultq::engine {
namespace {

using index::Kind;
using index::Marker;
using syntax::Expr;
using Intervals = std::vector<std::pair<Parameter, Parameter>>;

constexpr std::string_view kNoIds = "SELECT 0 WHERE 0";

// SELECT `id` FROM `table` WHERE `filter` `column` is in one of `intervals`.
Sql SelectWithin(std::string_view id, std::string_view table, const Sql& filter,
                 std::string_view column, const Intervals& intervals) {
  if (intervals.empty()) return Sql(kNoIds);
  Sql sql = Compose("SELECT ", id, " FROM ");
  if (intervals.size() == 1) {
    const auto& [low, high] = intervals[0];
    sql << table << " WHERE " << filter << column;
    return low == high ? sql << " = " << Bound(low)
                       : sql << " BETWEEN " << Bound(low) << " AND " << Bound(high);
  }
  std::string_view separator = "(VALUES (";
  for (const auto& [low, high] : intervals) {
    sql << std::exchange(separator, ", (") << Bound(low) << ", " << Bound(high) << ")";
  }
  return sql << ") CROSS JOIN " << table << " WHERE " << filter << column
             << " BETWEEN column1 AND column2";
}

Sql SelectEntries(const AttributeKey& key, const Intervals& intervals,
                  std::string_view id = "object") {
  return SelectWithin(id, "attribute", Compose("key = ", Bound(key.id), " AND "), "value",
                      intervals);
}

// A file's name is a text, so the bounds on texts are all there is to it.
AccessPath NamePath(std::string_view table, const Bounds& bounds) {
  const auto is_point = [](const auto& interval) { return interval.first == interval.second; };
  return {.ids = SelectWithin("id", table, {}, "name", {bounds.texts.begin(), bounds.texts.end()}),
          .is_tiny = bounds.texts.size() <= 1 && std::ranges::all_of(bounds.texts, is_point)};
}

// A tag in `itags` is the kind's name, or else a tag of the page or of an object on it.
std::optional<AccessPath> InheritedTagPath(const std::string& tag, Kind kind,
                                           const PlanContext& context) {
  if (tag == index::TableOf(kind).kind_name || kind == Kind::kAttachment) return std::nullopt;
  if (kind == Kind::kPage) return TagPath(tag, kind, context);
  std::vector<AccessPath> paths;
  for (const index::KindTable& table : index::KindTables()) {
    const bool passes_on =
        table.kind == Kind::kPage || table.kind == Kind::kTask || table.kind == Kind::kItem;
    const AttributeKey* key = passes_on || table.kind == kind
                                  ? context.reading.catalog.Key(table.kind, index::kTagsPath)
                                  : nullptr;
    if (key == nullptr) continue;
    paths.push_back(
        {.ids = SelectEntries(*key, {{tag, tag}}, FileOfSql("object").text), .gives_pages = true});
  }
  return Union(paths);
}

std::optional<AccessPath> LinkPath(std::string_view name, const Bounds& bounds) {
  if (name == "target") {
    const Sql files = Union({NamePath("page", bounds), NamePath("attachment", bounds)}).ids;
    return AccessPath{.ids = Compose("SELECT id FROM link WHERE target IN (", files, ")")};
  }
  Intervals keys;
  for (const auto& [low, high] : bounds.texts) {
    if (low != high) return std::nullopt;
    keys.emplace_back(index::LinkKey(low), index::LinkKey(low));
  }
  return AccessPath{.ids = SelectWithin("id", "link", {}, "name_key", keys)};
}

std::optional<AccessPath> BuiltinPath(std::string_view name, const Comparison& comparison,
                                      Kind kind, const PlanContext& context) {
  if (name == "tags" || name == "itags") {
    if (!comparison.looks_into_lists || !comparison.IsOnBytes()) return std::nullopt;
    const std::string& tag = comparison.constant.text();
    return name == "tags" ? TagPath(tag, kind, context) : InheritedTagPath(tag, kind, context);
  }
  const Bounds bounds = BoundsOf(comparison);
  if (bounds.has_all_texts()) return std::nullopt;
  const index::KindTable& table = index::TableOf(kind);
  if (table.is_file() && (name == "name" || name == "ref")) return NamePath(table.table, bounds);
  if (name == "page") {
    AccessPath path = NamePath("page", bounds);
    path.gives_pages = true;
    return path;
  }
  if (name == "target" || name == "toPage" || name == "toFile") return LinkPath(name, bounds);
  return std::nullopt;
}

// A member of a map has an entry of its own. A member of a list is made from its items, so every
// object with a list on the way is a candidate too. A member of anything else is null.
AccessPath DefinedPath(const Expr& test, const Subject& subject, Kind kind,
                       const PlanContext& context) {
  const std::optional<Comparison> comparison = AsComparison(test);
  std::vector<std::string> ancestors;
  const auto path = IndexedPathOf(comparison ? *comparison->operand : test, subject, ancestors);
  if (!path)
    return AttributePath(index::RootPath(subject.name), Bounds::Everything(), kind, context);
  std::vector<AccessPath> paths = {AttributePath(
      *path, comparison ? BoundsOf(*comparison) : Bounds::Everything(), kind, context)};
  for (const std::string& ancestor : ancestors) {
    const AttributeKey* key = context.reading.catalog.Key(kind, ancestor);
    if (key != nullptr && key->has_others)
      paths.push_back({SelectEntries(*key, {{Marker::kOther, Marker::kOther}})});
  }
  return Union(paths);
}

std::optional<AccessPath> PathOnKind(const Expr& test, const Subject& subject, Kind kind,
                                     const PlanContext& context) {
  if (FindBuiltin(kind, subject.name) == nullptr) return DefinedPath(test, subject, kind, context);
  const std::optional<Comparison> comparison = AsComparison(test);
  if (!comparison || !IsSubject(*comparison->operand, subject) ||
      PlainBuiltin(kind, subject.name, context) == nullptr) {
    return std::nullopt;
  }
  return BuiltinPath(subject.name, *comparison, kind, context);
}

}  // namespace

std::optional<std::string> IndexedPathOf(const Expr& expr, const Subject& subject,
                                         std::vector<std::string>& ancestors) {
  if (IsSubject(expr, subject)) return index::RootPath(subject.name);
  // Texts have these two members.
  if (expr.kind != Expr::Kind::kMember || !IsTotal(expr.access) || expr.name == "length" ||
      expr.name == "size") {
    return std::nullopt;
  }
  const std::optional<std::string> parent = IndexedPathOf(expr.operands[0], subject, ancestors);
  return parent ? index::ChildPath(ancestors.emplace_back(*parent), expr.name) : std::nullopt;
}

AccessPath TagPath(std::string_view tag, Kind kind, const PlanContext& context) {
  const AttributeKey* key = context.reading.catalog.Key(kind, index::kTagsPath);
  if (key == nullptr) return Union({});
  return {.ids = SelectEntries(*key, {{std::string(tag), std::string(tag)}}), .is_sorted = true};
}

// Booleans, lists, maps and long texts have only a marker, so all of them are candidates.
AccessPath AttributePath(const std::string& path, const Bounds& bounds, Kind kind,
                         const PlanContext& context) {
  const AttributeKey* key = context.reading.catalog.Key(kind, path);
  if (key == nullptr) return Union({});
  Intervals intervals;
  if (key->has_numbers) intervals.assign(bounds.numbers.begin(), bounds.numbers.end());
  if (key->has_texts) intervals.insert(intervals.end(), bounds.texts.begin(), bounds.texts.end());
  if (key->has_maps || key->has_others) intervals.emplace_back(Marker::kMap, Marker::kOther);
  const bool is_one_value = intervals.size() == 1 && intervals[0].first == intervals[0].second;
  return {.ids = SelectEntries(*key, intervals),
          .is_sorted = is_one_value,
          .attribute = path,
          .bounds = bounds};
}

AccessPath Union(const std::vector<AccessPath>& paths) {
  if (paths.empty()) return {.ids = Sql(kNoIds), .is_tiny = true};
  if (paths.size() == 1) return paths[0];
  AccessPath all{.gives_pages = paths[0].gives_pages};
  for (const AccessPath& path : paths)
    all.ids << (all.ids.empty() ? "" : " UNION ALL ") << path.ids;
  return all;
}

std::optional<AccessPath> FindAccessPath(const Expr& test, const Subject& subject,
                                         const PlanContext& context) {
  if (subject.via.empty()) return PathOnKind(test, subject, context.kind, context);
  // A link can also reach an attachment, whose attributes are all built in.
  if (subject.via == "target" && FindBuiltin(Kind::kAttachment, subject.name) != nullptr)
    return std::nullopt;
  const std::optional<AccessPath> pages = PathOnKind(test, subject, Kind::kPage, context);
  if (!pages) return std::nullopt;
  if (subject.via == "page") return AccessPath{pages->ids, true, pages->is_tiny};
  return AccessPath{Compose("SELECT id FROM link WHERE target IN (", pages->ids, ")")};
}

// The index keeps no statistics, which could go stale. Counting is exact, and it stops early.
const AccessPath* CheapestPath(const std::vector<AccessPath>& paths,
                               std::optional<std::int64_t> most, index::Database& database) {
  constexpr std::int64_t kObjectsPerPage = 4;
  constexpr std::int64_t kMostCounted = 8192;
  if (const auto tiny = std::ranges::find(paths, true, &AccessPath::is_tiny); tiny != paths.end())
    return &*tiny;
  const AccessPath* cheapest = most || paths.empty() ? nullptr : paths.data();
  if (paths.size() == 1 && !most) return cheapest;
  for (const std::int64_t ceiling : {std::int64_t{64}, most.value_or(kMostCounted)}) {
    std::int64_t to_beat = ceiling;
    for (const AccessPath& path : paths) {
      const std::int64_t weight = path.gives_pages ? kObjectsPerPage : 1;
      const Sql sql =
          Compose("SELECT count(*) FROM (", path.ids, " LIMIT ", Bound(to_beat / weight + 1), ")");
      index::Statement count = Prepare(database, sql);
      if (!count.Step() || count.Integer(0) * weight >= to_beat) continue;
      to_beat = count.Integer(0) * weight;
      cheapest = &path;
    }
    if (to_beat < ceiling) break;
  }
  return cheapest;
}

}  // namespace vaultq::engine
