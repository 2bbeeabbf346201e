// Compares a scan with the table `file`, and decides what to read or remove, and under which ids.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "index/scan/file_names.h"
#include "index/scan/scanner.h"
#include "index/store/schema.h"

namespace vaultq::index {

// A stamp that matches no file, so that the next refresh reads it again.
inline constexpr std::int64_t kUnsureStamp = 0;

// A row of the table `file`.
struct FileRow {
  Id id = 0;
  std::string path;
  std::int64_t stamp = kUnsureStamp;  // A hash of size, mtime, ctime and inode.
  std::int64_t hash = 0;              // Of a page's bytes.
  std::int64_t times = 0;             // A hash of the file attributes that queries can see.
};

struct FileChange {
  enum class Action {
    kKeep,
    kAdd,
    kReread,  // Its stamp differs; its content may or may not.
    kMove,    // Remove it and add it again under another id, to make room for new neighbours.
  };

  Action action = Action::kKeep;
  FileName name;
  FileRow row;                       // As stored, except for the id of one to be added or moved.
  const FoundFile* found = nullptr;  // Null for a file outside the scope of the scan.
};

struct Changes {
  std::vector<FileChange> files;  // Every file that the index is to hold, by id.
  std::vector<FileRow> removed;
  std::vector<Id> vacated;  // The old ids of the files that move.
};

std::int64_t StampOf(const FoundFile& file);
// Whether the file changed so close to `scan_start` that it could change again, unseen by StampOf.
bool IsTooFresh(const FoundFile& file, std::int64_t scan_start);
// A hash of a whole scan, whatever its order.
std::int64_t StampsOf(const Scan& scan);

std::vector<FileRow> ReadFileRows(Database& database);

// Adds warnings about files' names to `scan`, which the result points into. Gives nothing if a file
// outside `scope` would have to move.
std::optional<Changes> FindChanges(Scan& scan, const ScanScope& scope, std::vector<FileRow> stored);

}  // namespace vaultq::index
