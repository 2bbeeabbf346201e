#include "engine/dialects/base/files/files.h"

#include <algorithm>
#include <utility>

#include "engine/dialects/base/files/records.h"
#include "engine/query/exec/session.h"
#include "index/links/other_names.h"
#include "index/scan/file_names.h"

namespace vaultq::engine::base {
namespace {

constexpr std::size_t kLongList = 16;
constexpr std::size_t kMostListed = 100'000;
// Backlinks are looked up for so many files. Beyond that, reading every link once is safer: files
// may share a name, or one file may link to all.
constexpr std::size_t kMostLookUps = 8;

bool IsLink(const Value& value) { return TypeOf(value) == Type::kLink; }

}  // namespace

Files& Files::Of(const Context& context) { return SessionOf(context).Local<Files>(); }

FilePtr Files::Get(index::Id id) {
  if (id == 0) return nullptr;
  FilePtr& file = files_[id];
  if (!file) {
    auto records = session_.OpenView(FileView()).RecordsOf(id, kFileRecord);
    if (!records.empty()) file = std::make_shared<File>(std::move(records[0]));
  }
  return file;
}

index::Record Files::Status(const File& file) {
  const ObjectPtr object = session_.reading().objects.FindFile(file.id());
  return object ? object->record() : index::Record();
}

index::Id Files::Resolve(std::string_view name, std::string_view from) {
  if (!resolver_) resolver_.emplace(&session_.reading().objects.database());
  return resolver_->Resolve(name, index::LinkKey(name), from);
}

index::Id Files::WithPath(std::string_view path) {
  if (path.empty()) return 0;
  const auto records =
      session_.OpenView(FileView()).Find(kFileRecord, OneOf(kPathKey, {std::string(path)}));
  return records.empty() ? 0 : index::FileOf(records[0].id);
}

index::Id Files::Reach(const Value::Link& link) {
  const std::string_view name = NameIn(link.path);
  const bool is_to_holder = link.path == link.holder || (name.empty() && !link.path.empty());
  if (!is_to_holder) return name.empty() ? 0 : Resolve(name, link.holder);
  const std::string_view holder = link.holder;
  return Resolve(holder.substr(0, holder.size() - index::PageEnding(holder).size()), {});
}

std::string Files::Identity(const Value& link_or_file) {
  const File* file = AsFile(link_or_file);
  if (const index::Id id = file ? file->id() : Reach(link_or_file.link())) {
    return "#" + std::to_string(id);
  }
  const std::string& target = link_or_file.link().path;
  return target.substr(0, target.find('#'));
}

const std::unordered_set<std::string>* Files::Identities(const Value& list) {
  if (list.list().size() < kLongList) return nullptr;
  // Making a list's set again then costs no more than those that came between did.
  if (listed_ > std::max(kMostListed, 2 * longest_list_)) {
    lists_.clear();
    listed_ = 0;
  }
  const auto [found, is_new] = lists_.try_emplace(&list.list(), ListOfLinks{list});
  auto& identities = found->second.identities;
  if (is_new) listed_ += list.list().size();
  longest_list_ = std::max(longest_list_, list.list().size());
  if (is_new && std::ranges::all_of(list.list(), IsLink)) {
    std::unordered_set<std::string> all;
    for (const Value& link : list.list()) all.insert(Identity(link));
    identities = std::move(all);
  }
  return identities ? &*identities : nullptr;
}

std::vector<std::string> Files::StemsLike(std::string_view name) {
  std::vector<std::string> stems = {Stem(name)};
  for (const std::string& other : index::OtherNames(session_.reading().objects.database(), name)) {
    stems.push_back(Stem(other));
  }
  return stems;
}

std::unordered_map<index::Id, List> Files::LinksFrom(const index::Lookup& lookup) {
  std::unordered_map<index::Id, List> sources;
  for (index::StoredRecord& record : session_.OpenView(FileView()).Find(kFileRecord, lookup)) {
    session_.CheckCancelled();
    const File source(std::move(record));
    const Value backlink = source.AsLink(std::string(source.basename()));
    for (const Value& link : source.links().list()) {
      const index::Id target = Reach(link.link());
      if (target == 0) continue;
      List& of_target = sources[target];
      if (of_target.empty() || StringOf(of_target.back()) != source.path()) {
        of_target.push_back(backlink);
      }
    }
  }
  return sources;
}

const Value& Files::Backlinks(const File& file) {
  if (const auto known = backlinks_.find(file.id()); known != backlinks_.end()) {
    return known->second;
  }
  if (!all_backlinks_ && backlinks_.size() >= kMostLookUps) {
    all_backlinks_ = LinksFrom({.key = std::string(kPathKey), .bounds = index::Bounds::Prefix("")});
  }
  List links =
      all_backlinks_
          ? std::move((*all_backlinks_)[file.id()])
          : LinksFrom(OneOf(kLinkKey, StemsLike(index::FileName::Of(file.path()).name)))[file.id()];
  std::ranges::sort(links, {}, StringOf);
  return backlinks_[file.id()] = std::move(links);
}

}  // namespace vaultq::engine::base
