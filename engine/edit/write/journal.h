// The record of a vault's last write. It is on disk before the first note is touched.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/edit/write/bounds.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// Paths are below the vault, without symlinks.
struct Rewrite {
  std::string file;  // Before any move.
  std::string before;
  std::string after;
  std::int64_t inode = 0;  // Tells the original from its stand-in.
};

struct Relocation {
  std::string from;
  std::string to;
  std::int64_t stamp = 0;  // A hash of a file's size and time; 0 for a folder.
};

struct Journal {
  std::int64_t id = 0;  // Part of every hidden name, so that two writes share none.
  std::vector<Rewrite> rewrites;
  std::vector<std::string> folders;  // Made for the moves, outermost first.
  std::vector<Relocation> moves;
};

// A vault's folder in the state folder. To hold one is to have the turn to write.
class JournalFolder {
 public:
  JournalFolder(const Bounds& bounds, const EditorOptions& options);  // Waits for the turn.

  // Throws if it is damaged.
  std::optional<Journal> Load() const;
  // Replaces the journal in one step, and marks it as unfinished.
  void Save(const Journal& journal) const;
  void Forget() const;

  // While the journal is unfinished, the vault may hold hidden files of its write or undo.
  bool IsUnfinished() const;
  void MarkUnfinished() const;
  void MarkFinished() const;

 private:
  template <typename Call>
  auto Using(Call call) const;

  std::string path_;
  index::Folder folder_;
  index::Descriptor lock_;
  index::Descriptor vault_lock_;  // Against writers that have another state folder.
};

}  // namespace vaultq::edit
