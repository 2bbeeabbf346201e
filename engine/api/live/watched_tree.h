// Keeps a watch on every folder that a scan would enter, and turns events into paths to refresh.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "index/platform/folder_events.h"
#include "index/scan/scanner.h"

namespace vaultq::engine {

// Invariant: a folder is watched before it is listed, and refreshed after. So whatever happens in
// it is either seen by that refresh or reported later.
class WatchedTree {
 public:
  WatchedTree(index::ScanRules rules, std::size_t max_folders);

  const std::string& root() const { return rules_.root; }
  // Why changes may now go unreported, as an errno, or 0.
  int failure() const { return failure_; }
  // The root itself is gone, or events were lost: only a new tree can be trusted.
  bool is_stale() const { return is_stale_; }
  // What these lead to can change with no event on the way.
  const std::set<std::string>& symlinks() const { return symlinks_; }
  // A symlink, or a file that has another name, through which it can be written with no event.
  std::optional<std::string> AnyLinkedFile() const;
  // No event tells of a file getting a name outside the vault, or losing it.
  void RecountLinks();

  int descriptor() const { return events_.descriptor(); }
  // No event tells of a folder above the root being moved, of a mount over it, or of its removal
  // while some process has it as its current folder.
  void CheckRoot();
  // Nor of a mount below it. This takes any mount for one.
  void CheckMounts() { is_stale_ |= events_.HaveMountsChanged(); }
  // False if they come so fast that it gave up before the queue was empty.
  bool ReadEvents();
  bool has_changes() const { return is_stale_ || !files_.empty() || !folders_.empty(); }
  bool is_being_written() const { return !being_written_.empty(); }
  // The paths that events have named since the last call. Adjusts the watches to them. A file with
  // hard links could be anywhere else too, and gives the root's path, which is empty.
  std::vector<std::string> TakeChanges();

 private:
  bool IsIgnored(const std::string& path, bool is_folder) const;
  void Note(const index::FolderEvent& event);
  std::vector<std::string> List(const std::string& folder);
  void Add(const std::string& top);
  bool Watch(const std::string& folder);
  void Forget(const std::string& top);

  const index::ScanRules rules_;
  const std::size_t max_folders_;
  index::FolderEvents events_;
  std::map<std::string, int> watches_;
  std::unordered_map<int, std::string> paths_;  // The reverse.
  std::set<std::string> symlinks_;
  std::set<std::string> hard_links_;
  int failure_ = 0;
  bool is_stale_ = false;

  std::set<std::string> files_;
  std::set<std::string> folders_;
  std::set<std::string> being_written_;
};

}  // namespace vaultq::engine
