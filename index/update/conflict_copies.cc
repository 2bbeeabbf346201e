#include "index/update/conflict_copies.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "index/text/lines.h"

namespace vaultq::index {
namespace {

// The part of a file's name that makes it a copy: Syncthing's ".sync-conflict-DATE-TIME-DEVICE", or
// " (... conflicted copy ...)" from Dropbox, Nextcloud and Obsidian Sync.
std::optional<Span> FindConflictMark(std::string_view name) {
  if (name.find("onflict") == kNowhere) return std::nullopt;
  if (const std::size_t begin = name.rfind(".sync-conflict-"); begin != kNowhere)
    return Span{begin, std::min(name.find('.', begin + 1), name.size())};
  const std::size_t words = std::min(name.find("onflicted copy"), name.find("onflicted Copy"));
  const Span mark = {name.rfind('(', words), name.find(')', words)};
  if (mark.begin == kNowhere || mark.end == kNowhere) return std::nullopt;
  return Span{mark.begin - (ByteAt(name, mark.begin - 1) == ' ' ? 1 : 0), mark.end + 1};
}

}  // namespace

void WarnOfConflictCopies(const std::vector<FileChange>& files, std::vector<Diagnostic>& warnings) {
  for (const FileChange& copy : files) {
    const std::string_view name = LastSegment(copy.name.name);
    const std::optional<Span> mark = copy.found ? FindConflictMark(name) : std::nullopt;
    if (!mark) continue;
    FileName wanted = copy.name;
    wanted.name.erase(wanted.name.size() - name.size() + mark->begin, mark->size());
    const auto original = std::ranges::lower_bound(files, wanted, {}, &FileChange::name);
    if (original == files.end() || original->name != wanted) continue;
    warnings.push_back(
        {.code = Code::kVault,
         .severity = Severity::kWarning,
         .message = fmt::format("this is a conflict copy of {}, so what both hold is counted twice",
                                NormalisePath(LastSegment(original->row.path))),
         .hint = "merge the two and delete the copy",
         .file = copy.row.path,
         .kind = ProblemKind::kSync});
  }
}

}  // namespace vaultq::index
