#include "engine/api/live/watched_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>

#include "index/scan/file_names.h"

namespace vaultq::engine {
namespace {

using index::FolderEvent;
using index::JoinPath;

constexpr std::string_view kIgnoreFile = ".vaultqignore";

std::uint32_t ModeOf(int folder, const char* name) {
  const std::optional<index::FileStatus> status = index::StatusOf(folder, name, false);
  return status ? status->mode : 0;
}

// The entries of `sorted` that lie below `folder`. '0' is the byte after '/'.
template <typename Sorted>
auto Below(Sorted& sorted, const std::string& folder) {
  return std::pair(sorted.lower_bound(folder + '/'), sorted.lower_bound(folder + '0'));
}

}  // namespace

WatchedTree::WatchedTree(index::ScanRules rules, std::size_t max_folders)
    : rules_(std::move(rules)), max_folders_(max_folders) {
  Add("");
  is_stale_ = failure_ == 0 && watches_.empty();
}

bool WatchedTree::IsIgnored(const std::string& path, bool is_folder) const {
  if (path == kIgnoreFile) return is_folder;
  return index::IsAlwaysSkipped(index::LastSegment(path)) ||
         rules_.ignore.Ignores(index::NormalisePath(path), is_folder);
}

bool WatchedTree::Watch(const std::string& folder) {
  errno = ENOSPC;
  const std::optional<int> watch =
      watches_.size() < max_folders_ ? events_.Watch(JoinPath(rules_.root, folder)) : std::nullopt;
  if (!watch) {
    // A scan cannot enter these either, and the folder above reports when that changes.
    const int error = errno;
    if (error != ENOENT && error != ENOTDIR && error != EACCES && error != ENAMETOOLONG)
      failure_ = error;
    return false;
  }
  // It may still be known by the name that it had before a move.
  if (const auto known = paths_.find(*watch); known != paths_.end()) watches_.erase(known->second);
  paths_[*watch] = folder;
  watches_[folder] = *watch;
  return true;
}

void WatchedTree::Add(const std::string& top) {
  for (std::vector<std::string> pending = {top}; !pending.empty() && failure_ == 0;) {
    const std::string folder = std::move(pending.back());
    pending.pop_back();
    if (!Watch(folder)) continue;
    const std::unique_ptr<DIR, int (*)(DIR*)> listing(
        opendir(JoinPath(rules_.root, folder).c_str()), &closedir);
    if (!listing) continue;
    while (const dirent* entry = readdir(listing.get())) {
      if (entry->d_type == DT_REG) continue;
      const std::uint32_t mode = ModeOf(dirfd(listing.get()), entry->d_name);
      std::string path = JoinPath(folder, entry->d_name);
      if (IsIgnored(path, S_ISDIR(mode))) continue;
      if (S_ISLNK(mode)) symlinks_.insert(path);
      if (S_ISDIR(mode)) pending.push_back(std::move(path));
    }
  }
}

void WatchedTree::Forget(const std::string& top) {
  const auto unwatch = [this](std::map<std::string, int>::iterator entry) {
    events_.Unwatch(entry->second);
    paths_.erase(entry->second);
    return watches_.erase(entry);
  };
  if (const auto entry = watches_.find(top); entry != watches_.end()) unwatch(entry);
  for (auto [entry, end] = Below(watches_, top); entry != end;) entry = unwatch(entry);
  const auto [first, last] = Below(symlinks_, top);
  symlinks_.erase(first, last);
}

void WatchedTree::Note(const FolderEvent& event) {
  is_stale_ |= event.type == FolderEvent::Type::kOverflow;
  const auto folder = paths_.find(event.watch);
  if (folder == paths_.end()) return;
  const std::string path =
      event.name.empty() ? folder->second : JoinPath(folder->second, event.name);
  const bool is_folder = event.type == FolderEvent::Type::kFolder;
  is_stale_ |= path.empty();
  if (path.empty() || IsIgnored(path, is_folder)) return;
  (is_folder ? folders_ : files_).insert(path);
  if (event.type == FolderEvent::Type::kWriting) {
    being_written_.insert(path);
  } else {
    being_written_.erase(path);
  }
}

void WatchedTree::ReadEvents() {
  for (const FolderEvent& event : events_.Read()) Note(event);
}

std::vector<std::string> WatchedTree::TakeChanges() {
  // All old names go first, since a moved folder's new name gets the same watch.
  for (const std::string& folder : folders_) Forget(folder);
  for (const std::string& folder : folders_) {
    if (watches_.contains(std::string(index::FolderOf(folder)))) Add(folder);
  }
  for (const std::string& file : files_) {
    symlinks_.erase(file);
    if (S_ISLNK(ModeOf(AT_FDCWD, JoinPath(rules_.root, file).c_str()))) symlinks_.insert(file);
  }
  std::vector<std::string> paths(files_.begin(), files_.end());
  paths.insert(paths.end(), folders_.begin(), folders_.end());
  files_.clear();
  folders_.clear();
  being_written_.clear();
  return paths;
}

}  // namespace vaultq::engine
