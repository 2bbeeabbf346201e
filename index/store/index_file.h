// The index as a file: recognising, opening and replacing it.
//
// A new index is built beside the old one, with no journal, and renamed into place, so a crash
// leaves one or the other. From then on it is changed through SQLite's write-ahead log, so readers
// never wait. Writers of both kinds take turns on a lock file.
#pragma once

#include <memory>
#include <string>

#include "index/platform/file_lock.h"
#include "index/sqlite/database.h"
#include "index/store/location.h"
#include "index/support/patience.h"

namespace vaultq::index {

// Null if the index must be built; `problem` then says what is wrong with the file, if there is
// one. Throws, and leaves it untouched, if the file belongs to someone else.
std::unique_ptr<Database> OpenIndexFile(const IndexLocation& location, std::string& problem);

// Whether the file that `database` has open has since been replaced or deleted.
bool HasMoved(const Database& database);

// What SQLite takes for granted while it has an index open.
struct IndexFiles {
  static IndexFiles At(const std::string& path);

  std::pair<FileId, FileId> logs;  // The write-ahead log and its index in shared memory.
  std::int64_t last_write = 0;     // To the database itself.
};

// Waits for the other writers, in any process. `on_wait` is called if that takes a while.
FileLock LockIndexFile(const IndexLocation& location, const KeepWaiting& keep_waiting,
                       const std::function<void()>& on_wait, bool& waited);

// These need that lock. Closing the draft without installing it leaves a file for DiscardDraft.
std::unique_ptr<Database> CreateDraft(const std::string& path);
void InstallDraft(std::unique_ptr<Database> draft, const std::string& path, const FileLock& lock);
void DiscardDraft(const std::string& path);

}  // namespace vaultq::index
