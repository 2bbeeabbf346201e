#include "engine/dialects/dataview/pages/sources.h"

#include <algorithm>

#include "engine/dialects/dataview/pages/records.h"
#include "engine/query/exec/session.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::dataview {
namespace {

using index::Bounds;

bool IsRoot(std::string_view path) { return path.empty() || path == "/"; }

}  // namespace

Sources::Sources(Session& session) : pages_(session.Local<Pages>()) {}

bool Sources::IsInFolder(const Page& page, const std::string& path) {
  if (IsRoot(path)) return true;
  if (!page.path().starts_with(path)) return false;
  const std::string_view rest = std::string_view(page.path()).substr(path.size());
  if (rest.starts_with('/')) return true;
  if (!rest.empty() && rest != ".md") return false;
  // A folder hides the page of its name.
  if (!is_folder_.contains(path)) {
    const index::Lookup inside = FilesWith(kPathKey, Bounds::Prefix(path + '/'));
    const bool is_folder = !pages_.links().view().Find(kPageRecord, inside).empty();
    is_folder_[path] = is_folder;
  }
  return !is_folder_[path];
}

std::optional<index::Lookup> Sources::InFolder(const std::string& path) {
  if (IsRoot(path)) return std::nullopt;
  Bounds bounds = {.texts = {{path, path}, {path + ".md", path + ".md"}}};
  bounds.texts.push_back(Bounds::Prefix(path + '/').texts.at(0));
  return FilesWith(kPathKey, std::move(bounds));
}

bool Sources::HasTag(const Page& page, std::string_view tag) {
  const std::string wanted = FoldCase(tag);
  const Value tags = page.FileField("tags").value_or(List());
  return std::ranges::any_of(tags.list(),
                             [&](const Value& own) { return FoldCase(own.text()) == wanted; });
}

index::Lookup Sources::WithTag(std::string_view tag) {
  return FilesWith(kTagKey, Bounds::Text(FoldCase(tag)));
}

bool Sources::LinksTo(const Page& page, const Value::Link& link) {
  Links& links = pages_.links();
  return std::ranges::binary_search(links.PagesLinkingTo(links.Resolved(link.path)), page.id());
}

index::Lookup Sources::LinkingTo(const Value::Link& link) {
  return FilesWith(kLinkKey, Bounds::Text(LinkStem(pages_.links().Resolved(link.path))));
}

bool Sources::IsLinkedFrom(const Page& page, const Value::Link& link) {
  return OutlinkPaths(link).contains(page.path());
}

std::optional<index::Lookup> Sources::LinkedFrom(const Value::Link& link) {
  return FilesWithOneOf(kPathKey, OutlinkPaths(link));
}

const std::set<std::string>& Sources::OutlinkPaths(const Value::Link& link) {
  const PagePtr page = pages_.Follow(link.path);
  if (!outlink_paths_.contains(page.get())) {
    const Value outlinks = page ? page->FileField("outlinks").value_or(List()) : List();
    std::set<std::string>& paths = outlink_paths_[page.get()];
    for (const Value& outlink : outlinks.list()) paths.insert(outlink.link().path);
  }
  return outlink_paths_[page.get()];
}

Sources& SourcesOf(const Context& context) { return SessionOf(context).Local<Sources>(); }

index::Lookup FilesWith(std::string_view key, Bounds bounds) {
  return {
      .kind = index::Lookup::Kind::kFiles, .key = std::string(key), .bounds = std::move(bounds)};
}

std::optional<index::Lookup> FilesWithOneOf(std::string_view key,
                                            const std::set<std::string>& texts) {
  if (texts.size() > index::kMostIntervals) return std::nullopt;
  if (texts.empty()) return index::Lookup{.kind = index::Lookup::Kind::kAny};
  Bounds bounds;
  for (const std::string& text : texts) bounds.texts.emplace_back(text, text);
  return FilesWith(key, std::move(bounds));
}

}  // namespace vaultq::engine::dataview
