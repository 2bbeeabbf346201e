#include "engine/dialects/dataview/pages/links.h"

#include "engine/dialects/dataview/pages/records.h"
#include "engine/dialects/dataview/pages/view.h"
#include "engine/dialects/dataview/pages/with_each.h"
#include "engine/language/calendar/dates.h"
#include "engine/query/exec/session.h"
#include "index/scan/file_names.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::dataview {

Value FileLink(std::string_view path, std::string_view subpath) {
  return Value(Value::Link{.path = std::string(path), .subpath = std::string(subpath)});
}

const index::ViewReader& Links::view() {
  if (!view_) view_ = session_.OpenView(PageView());
  return *view_;
}

const File& Links::FileOf(index::Id id) {
  id = index::FileOf(id);
  if (const auto known = files_.find(id); known != files_.end()) return known->second;
  const ObjectPtr object = session_.reading().objects.FindFile(id);
  if (!object) throw Failure(Code::kIndex, "the index has lost a file that it refers to");
  const index::Record& record = object->record();
  const bool is_page = object->kind() == index::Kind::kPage;
  return files_[id] = {.id = id,
                       .path = is_page ? record.name + record.label : record.name,
                       .is_page = is_page,
                       .size = record.number,
                       .created = record.created,
                       .modified = record.modified};
}

const File* Links::Current() {
  const ObjectPtr page = session_.CurrentPage();
  if ((page ? page->record().id : 0) != (current_ ? current_->id : 0)) {
    current_ = page ? &FileOf(page->record().id) : nullptr;
    reached_ = {};
  }
  return current_;
}

const File* Links::Reach(std::string_view path, std::string_view from) {
  if (!resolver_) resolver_.emplace(&session_.reading().objects.database());
  // A file's name may have spaces at its ends; more often, they stand before a link's pipe.
  for (std::string_view name : {path, Trim(path)}) {
    const bool is_last = name == Trim(path);
    name.remove_suffix(index::PageEnding(name).size());
    const index::Id id =
        resolver_->Resolve(name, index::LinkKey(name), from, index::Aliases::kIgnore);
    if (id != 0) return &FileOf(id);
    if (is_last) break;
  }
  return nullptr;
}

const File* Links::Reach(const std::string& path) {
  const File* current = Current();
  if (path.empty()) return current;
  if (const auto known = reached_.find(path); known != reached_.end()) return known->second;
  return reached_[path] = Reach(path, current ? std::string_view(current->path) : "");
}

const std::string& Links::Resolved(const std::string& path) {
  const File* file = Reach(path);
  return file ? file->path : path;
}

Value Links::Loaded(const Value& stored, std::string_view from) {
  if (stored.is_date() && stored.date().is_local) {
    return Value(calendar::DateAt(calendar::WallTimeOf(stored.date())));
  }
  if (const File* file = stored.is_link() ? Reach(stored.link().path, from) : nullptr) {
    Value::Link link = stored.link();
    link.path = file->path;
    return Value(std::move(link));
  }
  return WithEach(stored, [&](const Value& inner) { return Loaded(inner, from); });
}

const std::vector<index::Id>& Links::PagesLinkingTo(const std::string& path) {
  const std::string stem = LinkStem(path);
  if (const auto known = linking_.find(stem); known != linking_.end()) return known->second[path];
  PagesByPath found;
  const index::Lookup lookup = {.key = std::string(kLinkKey), .bounds = index::Bounds::Text(stem)};
  for (const index::StoredRecord& record : view().Find(kLinkRecord, lookup)) {
    const File& page = FileOf(record.id);
    const std::string written = Attribute(record, "path").text();
    const File* reached = Reach(written, page.path);
    std::vector<index::Id>& pages = found[reached ? reached->path : written];
    if (pages.empty() || pages.back() != page.id) pages.push_back(page.id);
  }
  return (linking_[stem] = std::move(found))[path];
}

}  // namespace vaultq::engine::dataview
