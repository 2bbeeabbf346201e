#include "engine/edit/upkeep/names_after.h"

#include <algorithm>
#include <tuple>

#include "index/links/link_graph.h"
#include "index/query/files.h"
#include "index/scan/file_names.h"

namespace vaultq::edit {
namespace {

using index::Id;
using index::JoinPath;
using index::NormalisePath;

bool IsIndexable(const Bounds& bounds, const std::string& path) {
  try {
    bounds.ResolveFolderOf(path, false);
    return true;
  } catch (const Failure&) {
    return false;
  }
}

}  // namespace

NamesAfter::NamesAfter(index::Database& database, const Bounds& bounds, const Move& move)
    : database_(database) {
  std::vector<File> files;
  for (index::LinkName& name : index::ReadLinkNames(database)) {
    if (name.id == index::FileOf(name.id)) {
      files.push_back({name.id, std::move(name.name), name.is_page});
    } else {
      files.back().aliases.push_back(std::move(name.name));
    }
  }
  Rename(bounds, move, files);
  Number(std::move(files));
}

void NamesAfter::Rename(const Bounds& bounds, const Move& move, std::vector<File>& files) {
  const std::string folder = NormalisePath(move.from);
  const std::string name = index::FileName::Of(move.from).name;
  std::set<std::string> unindexed(move.contents.begin(), move.contents.end());
  for (File& file : files) {
    if (file.name != name && !index::IsWithin(file.name, folder)) continue;
    const std::string path = index::ReadPathOnDisk(database_, file.id);
    if (!index::IsWithin(path, move.from)) continue;
    const std::string new_path = move.to + path.substr(move.from.size());
    bounds.ResolveFolderOf(new_path, false);
    if (path != move.from) unindexed.erase(path.substr(move.from.size() + 1));
    moved_[file.id] = NormalisePath(new_path);

    index::FileName new_name = index::FileName::Of(new_path);
    const std::int64_t old_key = index::LinkKey(file.name);
    const std::int64_t new_key = index::LinkKey(new_name.name);
    keys_.insert({old_key, new_key});
    if (old_key != new_key) dropped_keys_[file.id] = old_key;
    for (const std::string& alias : file.aliases) keys_.insert(index::LinkKey(alias));
    file.name = std::move(new_name.name);
    file.is_page = new_name.is_page;
  }
  // What a pattern excluded where it was may come to light, and capture links.
  for (const std::string& path : unindexed) {
    if (!IsIndexable(bounds, JoinPath(move.to, path))) continue;
    if (IsIndexable(bounds, JoinPath(move.from, path))) continue;
    index::FileName new_name = index::FileName::Of(JoinPath(move.to, path));
    keys_.insert(index::LinkKey(new_name.name));
    files.push_back({0, std::move(new_name.name), new_name.is_page});
  }
}

void NamesAfter::Number(std::vector<File> files) {
  const auto order = [](const File& file) { return std::tie(file.name, file.is_page); };
  std::ranges::stable_sort(files, {}, order);
  if (const auto twin = std::ranges::adjacent_find(files, {}, order); twin != files.end()) {
    const Id other = twin->id == 0 || moved_.contains(twin->id) ? twin[1].id : twin->id;
    throw FailureIn(other != 0 ? PathOf(other) : twin->name, Code::kConflict,
                    "this has that name already");
  }
  for (File& file : files) {
    Id id = static_cast<Id>(ids_.size()) * index::kIdsPerFile;
    ids_.push_back(file.id);
    resolver_.Add({id, std::move(file.name), file.is_page});
    for (std::string& alias : file.aliases) resolver_.Add({++id, std::move(alias), true});
  }
}

bool NamesAfter::DropsName(Id file, std::string_view name) const {
  const auto dropped = dropped_keys_.find(file);
  return dropped != dropped_keys_.end() && dropped->second == index::LinkKey(name);
}

std::string NamesAfter::PathOf(Id file) const {
  const auto moved = moved_.find(file);
  return moved != moved_.end() ? moved->second
                               : NormalisePath(index::ReadPathOnDisk(database_, file));
}

std::set<Id> NamesAfter::FilesToLookAt() const {
  std::set<Id> files;
  for (const std::int64_t key : keys_) index::AddFilesLinkingByKey(database_, key, files);
  for (const auto& [file, path] : moved_) {
    index::AddFilesLinkingTo(database_, file, files);
    if (index::HasLinkThatReaches(database_, file)) files.insert(file);
  }
  return files;
}

index::ReachedFile NamesAfter::Reach(const index::ExtractedObject& link, std::string_view from) {
  index::ReachedFile file = resolver_.Reach(link, from);
  file.id = ids_.at(file.id / index::kIdsPerFile);
  return file;
}

}  // namespace vaultq::edit
