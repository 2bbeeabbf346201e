#include "engine/api/live/watched_tree.h"

#include <algorithm>
#include <cerrno>
#include <iterator>

#include "index/platform/folder_listing.h"
#include "index/scan/app_settings.h"
#include "index/scan/file_names.h"

namespace vaultq::engine {
namespace {

using index::FolderEvent;
using index::JoinPath;

constexpr std::string_view kIgnoreFile = ".vaultqignore";
constexpr int kMostReads = 64;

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
  if (index::LeadsToAppSettings(path)) return false;
  return index::IsHidden(path) || rules_.ignore.Ignores(index::NormalisePath(path), is_folder);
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

// Notes the links in `folder`, and gives the folders in it.
std::vector<std::string> WatchedTree::List(const std::string& folder) {
  std::vector<std::string> folders;
  const auto listing = index::FolderListing::Open(JoinPath(rules_.root, folder));
  if (!listing) return folders;
  while (const auto entry = listing->Next()) {
    const auto status = index::StatusOf(listing->descriptor(), entry->name.data(), false);
    if (!status || (status->is_regular() && status->links == 1)) continue;
    std::string path = JoinPath(folder, entry->name);
    if (IsIgnored(path, status->is_folder())) continue;
    if (status->is_symlink()) symlinks_.insert(path);
    if (status->is_regular()) hard_links_.insert(path);
    if (status->is_folder()) folders.push_back(std::move(path));
  }
  return folders;
}

void WatchedTree::Add(const std::string& top) {
  for (std::vector<std::string> pending = {top}; !pending.empty() && failure_ == 0;) {
    const std::string folder = std::move(pending.back());
    pending.pop_back();
    if (!Watch(folder)) continue;
    std::ranges::move(List(folder), std::back_inserter(pending));
  }
}

void WatchedTree::RecountLinks() {
  hard_links_.clear();
  for (const auto& [folder, watch] : watches_) List(folder);
}

std::optional<std::string> WatchedTree::AnyLinkedFile() const {
  if (!symlinks_.empty()) return *symlinks_.begin();
  if (!hard_links_.empty()) return *hard_links_.begin();
  return std::nullopt;
}

void WatchedTree::Forget(const std::string& top) {
  const auto unwatch = [this](std::map<std::string, int>::iterator entry) {
    events_.Unwatch(entry->second);
    paths_.erase(entry->second);
    return watches_.erase(entry);
  };
  if (const auto entry = watches_.find(top); entry != watches_.end()) unwatch(entry);
  for (auto [entry, end] = Below(watches_, top); entry != end;) entry = unwatch(entry);
  for (std::set<std::string>* links : {&symlinks_, &hard_links_}) {
    const auto [first, last] = Below(*links, top);
    links->erase(first, last);
  }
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

// Asking for the watch again tells folders apart even where a new one has the old one's inode.
void WatchedTree::CheckRoot() {
  const auto root = watches_.find("");
  is_stale_ |= root == watches_.end() || events_.Watch(rules_.root) != root->second;
}

bool WatchedTree::ReadEvents() {
  for (int reads = 0; reads < kMostReads; ++reads) {
    const std::vector<FolderEvent> events = events_.Read();
    if (events.empty()) return true;
    for (const FolderEvent& event : events) Note(event);
  }
  return false;
}

std::vector<std::string> WatchedTree::TakeChanges() {
  // All old names go first, since a moved folder's new name gets the same watch.
  for (const std::string& folder : folders_) Forget(folder);
  for (const std::string& folder : folders_) {
    if (watches_.contains(std::string(index::FolderOf(folder)))) Add(folder);
  }
  bool has_other_names = false;
  for (const std::string& file : files_) {
    symlinks_.erase(file);
    hard_links_.erase(file);
    const auto status = index::StatusOf(JoinPath(rules_.root, file), false);
    if (status && status->is_symlink()) symlinks_.insert(file);
    if (status && status->is_regular() && status->links > 1) {
      hard_links_.insert(file);
      has_other_names = true;
    }
  }
  std::vector<std::string> paths(files_.begin(), files_.end());
  paths.insert(paths.end(), folders_.begin(), folders_.end());
  if (has_other_names) paths = {""};
  files_.clear();
  folders_.clear();
  being_written_.clear();
  return paths;
}

}  // namespace vaultq::engine
