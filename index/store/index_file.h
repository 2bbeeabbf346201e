// The index as a file: recognising, opening and replacing it.
//
// A new index is built beside the old one, with no journal, and renamed into place, so a crash
// leaves one or the other. From then on it is changed through SQLite's write-ahead log, so readers
// never wait. Writers of both kinds take turns on a lock file.
#pragma once

#include <memory>
#include <string>

#include "index/platform/files.h"
#include "index/sqlite/database.h"
#include "index/store/location.h"

namespace vaultq::index {

// Null if the index must be built; `problem` then says what is wrong with the file, if there is
// one. Throws, and leaves it untouched, if the file belongs to someone else.
std::unique_ptr<Database> OpenIndexFile(const IndexLocation& location, std::string& problem);

// Whether the file that `database` has open has since been replaced or deleted.
bool HasMoved(const Database& database);

// Waits for the other writers, in any process. The lock is held until the descriptor is closed.
Descriptor LockIndexFile(const std::string& path, bool& waited);

// These need that lock. Closing the draft without installing it leaves a file for DiscardDraft.
std::unique_ptr<Database> CreateDraft(const std::string& path);
void InstallDraft(std::unique_ptr<Database> draft, const std::string& path);
void DiscardDraft(const std::string& path);

}  // namespace vaultq::index
