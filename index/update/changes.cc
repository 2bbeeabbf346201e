#include "index/update/changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <tuple>

#include "index/support/hash.h"
#include "index/update/conflict_copies.h"
#include "index/update/file_ids.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

using Action = FileChange::Action;
using NamedFile = std::pair<FileName, const FoundFile*>;

// Of the files with one name: one in memory, then ".md", then one whose path is in NFC.
auto Precedence(const FoundFile& file) {
  const std::string_view ending = PageEnding(file.path);
  return std::tuple(!file.text, ending.size(), ending != ".md",
                    NormalisePath(file.path) != file.path, std::string_view(file.path));
}

// The files of `scan` by name, with one for each name.
std::vector<NamedFile> NameFiles(Scan& scan) {
  const auto warn = [&scan](const FoundFile& file, std::string message) {
    scan.warnings.push_back({.code = Code::kVault,
                             .severity = Severity::kWarning,
                             .message = std::move(message),
                             .file = file.path});
  };
  std::vector<NamedFile> files;
  files.reserve(scan.files.size());
  for (const FoundFile& file : scan.files) {
    files.emplace_back(FileName::Of(file.path), &file);
    if (!IsValidUtf8(file.path))
      warn(file, "the file's name is not UTF-8; reading it as Windows-1252");
  }
  std::sort(files.begin(), files.end(), [](const NamedFile& a, const NamedFile& b) {
    const auto order = a.first <=> b.first;
    return std::is_neq(order) ? std::is_lt(order) : Precedence(*a.second) < Precedence(*b.second);
  });
  const auto is_shadowed = [&warn](const NamedFile& winner, const NamedFile& file) {
    if (winner.first != file.first) return false;
    if (!winner.second->text) {
      warn(*file.second,
           fmt::format("skipped: {} has the same name", NormalisePath(winner.second->path)));
    }
    return true;
  };
  files.erase(std::unique(files.begin(), files.end(), is_shadowed), files.end());
  return files;
}

// Gives the new files their ids, and marks those that had to make room.
bool Number(Changes& changes) {
  std::vector<Id> ids;
  ids.reserve(changes.files.size());
  for (const FileChange& file : changes.files) ids.push_back(file.row.id / kIdsPerFile);
  FillInIds(ids, kFileIdCount);
  for (std::size_t i = 0; i < ids.size(); ++i) {
    FileChange& file = changes.files[i];
    const Id old_id = std::exchange(file.row.id, ids[i] * kIdsPerFile);
    if (old_id == 0 || old_id == file.row.id) continue;
    if (file.found == nullptr) return false;
    file.action = Action::kMove;
    changes.vacated.push_back(old_id);
  }
  return true;
}

}  // namespace

std::int64_t StampOf(const FoundFile& file) {
  const FileStatus& status = file.status;
  return HashNumbers({status.size, status.modified, status.changed, status.inode, status.mode}) | 1;
}

bool IsTooFresh(const FoundFile& file, std::int64_t scan_start) {
  // File systems read a clock that ticks every few milliseconds; FAT rounds to two seconds.
  constexpr std::int64_t kSecond = 1'000'000'000;
  const auto is_close = [scan_start](std::int64_t time) {
    const std::int64_t resolution = time % kSecond == 0 ? 2 * kSecond : kSecond / 50;
    // A time far ahead is no reading of this clock, so a write now could not repeat it.
    return time > scan_start - resolution && time < NanosecondsNow() + resolution;
  };
  return !file.text && (is_close(file.status.changed) || is_close(file.status.modified));
}

std::int64_t StampsOf(const Scan& scan) {
  std::uint64_t sum = 0;
  for (const FoundFile& file : scan.files) sum += Hash(file.path, StampOf(file));
  for (const Diagnostic& warning : scan.warnings) sum += Hash(warning.file, Hash(warning.message));
  return static_cast<std::int64_t>(sum << 1 | 1);
}

std::vector<FileRow> ReadFileRows(Database& database) {
  std::vector<FileRow> rows;
  Statement row = database.Prepare("SELECT id, path, stamp, hash, times FROM file ORDER BY id");
  while (row.Step()) {
    rows.push_back({row.Integer(0), std::string(row.Bytes(1)), row.Integer(2), row.Integer(3),
                    row.Integer(4)});
  }
  return rows;
}

std::optional<Changes> FindChanges(Scan& scan, const ScanScope& scope,
                                   std::vector<FileRow> stored) {
  std::vector<NamedFile> found = NameFiles(scan);
  Changes changes;
  changes.files.reserve(std::max(found.size(), stored.size()));
  auto next = found.begin();
  const auto add_next = [&] {
    changes.files.push_back(
        {Action::kAdd, std::move(next->first), {.path = next->second->path}, next->second});
    ++next;
  };
  // Both lists are in the order of names.
  for (FileRow& row : stored) {
    FileName name = FileName::Of(row.path);
    while (next != found.end() && next->first < name) add_next();
    if (next != found.end() && next->second->path == row.path) {
      const Action action = StampOf(*next->second) == row.stamp ? Action::kKeep : Action::kReread;
      changes.files.push_back({action, std::move(name), std::move(row), (next++)->second});
    } else if (scope.Contains(row.path) || (next != found.end() && next->first == name)) {
      changes.removed.push_back(std::move(row));
    } else {
      changes.files.push_back({Action::kKeep, std::move(name), std::move(row)});
    }
  }
  while (next != found.end()) add_next();
  if (!Number(changes)) return std::nullopt;
  WarnOfConflictCopies(changes.files, scan.warnings);
  return changes;
}

}  // namespace vaultq::index
