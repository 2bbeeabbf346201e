#include "engine/query/plan/access_path.h"

#include <algorithm>

#include "engine/query/plan/comparison.h"
#include "index/query/object_scan.h"
#include "index/store/attribute_index.h"

namespace vaultq::engine {
namespace {

using index::Bounds;
using index::Kind;
using index::Union;
using syntax::Expr;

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
    if (key != nullptr) paths.push_back(index::PagesWithObjectsTagged(*key, tag));
  }
  return Union(paths);
}

std::optional<AccessPath> BuiltinPath(std::string_view name, const Comparison& comparison,
                                      Kind kind, const PlanContext& context) {
  if (name == "tags" || name == "itags") {
    if (!comparison.looks_into_lists || !comparison.IsOnBytes()) return std::nullopt;
    const std::string& tag = comparison.constant.text();
    return name == "tags" ? TagPath(tag, kind, context) : InheritedTagPath(tag, kind, context);
  }
  if (name == "allTags") {
    if (!comparison.looks_into_lists || !comparison.IsOnBytes()) return std::nullopt;
    const AttributeKey* key = context.reading.catalog.Key(kind, index::kAllTagsPath);
    return key != nullptr ? index::ObjectsTagged(*key, comparison.constant.text()) : Union({});
  }
  const Bounds bounds = BoundsOf(comparison);
  if (bounds.has_all_texts()) return std::nullopt;
  const index::KindTable& table = index::TableOf(kind);
  if (table.is_file() && (name == "name" || name == "ref")) return index::FilesNamed(kind, bounds);
  if (name == "page") {
    AccessPath path = index::FilesNamed(Kind::kPage, bounds);
    if (index::IsInCanvases(kind))
      path = Union({path, index::FilesNamed(Kind::kAttachment, bounds)});
    path.gives_pages = true;
    return path;
  }
  if (name == "target") {
    return index::LinksTo(Union(
        {index::FilesNamed(Kind::kPage, bounds), index::FilesNamed(Kind::kAttachment, bounds)}));
  }
  if (name == "toPage" || name == "toFile") return index::LinksNaming(bounds);
  return std::nullopt;
}

// A member of a map has an entry of its own. A member of a list is made from its items, so every
// object with a list on the way is a candidate too. A member of anything else is null.
AccessPath DefinedPath(const Expr& test, const Subject& subject, Kind kind,
                       const PlanContext& context) {
  const std::optional<Comparison> comparison = context.meaning().as_comparison(test);
  std::vector<std::string> ancestors;
  const auto path = IndexedPathOf(comparison ? *comparison->operand : test, subject,
                                  context.meaning(), ancestors);
  if (!path)
    return AttributePath(index::RootPath(subject.name), Bounds::Everything(), kind, context);
  std::vector<AccessPath> paths = {AttributePath(
      *path, comparison ? BoundsOf(*comparison) : Bounds::Everything(), kind, context)};
  for (const std::string& ancestor : ancestors) {
    const AttributeKey* key = context.reading.catalog.Key(kind, ancestor);
    if (key != nullptr && key->has_others) paths.push_back(index::ObjectsWithOthers(*key));
  }
  return Union(paths);
}

std::optional<AccessPath> PathOnKind(const Expr& test, const Subject& subject, Kind kind,
                                     const PlanContext& context) {
  if (FindBuiltin(kind, subject.name) == nullptr) return DefinedPath(test, subject, kind, context);
  const std::optional<Comparison> comparison = context.meaning().as_comparison(test);
  if (!comparison || !IsSubject(*comparison->operand, subject) ||
      PlainBuiltin(kind, subject.name, context) == nullptr) {
    return std::nullopt;
  }
  return BuiltinPath(subject.name, *comparison, kind, context);
}

}  // namespace

std::optional<std::string> IndexedPathOf(const Expr& expr, const Subject& subject,
                                         const Meaning& meaning,
                                         std::vector<std::string>& ancestors) {
  if (IsSubject(expr, subject)) return index::RootPath(subject.name);
  // Texts have these two members.
  if (expr.kind != Expr::Kind::kMember || meaning.can_fail(expr) || expr.name == "length" ||
      expr.name == "size") {
    return std::nullopt;
  }
  const std::optional<std::string> parent =
      IndexedPathOf(expr.operands[0], subject, meaning, ancestors);
  return parent ? index::ChildPath(ancestors.emplace_back(*parent), expr.name) : std::nullopt;
}

AccessPath TagPath(std::string_view tag, Kind kind, const PlanContext& context) {
  const AttributeKey* key = context.reading.catalog.Key(kind, index::kTagsPath);
  return key != nullptr ? index::ObjectsTagged(*key, tag) : Union({});
}

AccessPath AttributePath(const std::string& path, const Bounds& bounds, Kind kind,
                         const PlanContext& context) {
  const AttributeKey* key = context.reading.catalog.Key(kind, path);
  if (key == nullptr) return Union({});
  AccessPath objects = index::ObjectsWithin(*key, bounds);
  objects.attribute = path;
  return objects;
}

std::optional<AccessPath> FindAccessPath(const Expr& test, const Subject& subject,
                                         const PlanContext& context) {
  if (subject.via.empty()) return PathOnKind(test, subject, context.kind, context);
  // A link can also reach, or be in, an attachment, whose attributes are all built in.
  if (index::IsInCanvases(context.kind) && FindBuiltin(Kind::kAttachment, subject.name) != nullptr)
    return std::nullopt;
  const std::optional<AccessPath> pages = PathOnKind(test, subject, Kind::kPage, context);
  if (!pages) return std::nullopt;
  if (subject.via == "page") return AccessPath{pages->ids, true, pages->is_tiny};
  return index::LinksTo(*pages);
}

}  // namespace vaultq::engine
