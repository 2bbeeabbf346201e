// Changes a file's bytes in one step, and yet keeps the file itself: a copy could not have its
// creation time or its hard links.
//
//   1. A stand-in with the new bytes is written under a hidden name.
//   2. The two swap names. From here on the file is new.
//   3. The hidden original is rewritten, they swap back, and the stand-in is removed.
//
// An editor may save at any moment, so whatever a swap has hidden is read again before it is
// overwritten or removed.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "engine/edit/write/bounds.h"
#include "engine/edit/write/journal.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// A name that no app takes for a note, for what belongs to `path` during the write `journal`.
std::string HiddenName(std::int64_t journal, std::string_view path);

// Throws unless `file` holds `bytes` and may be replaced. Gives its status.
index::FileStatus RequireReplaceable(const Bounds& bounds, const std::string& file,
                                     std::string_view bytes);

// Takes each file from `before` to `after`, and adds it to `report.written`. Throws at the first
// that cannot be written or has changed; FinishReplacing must follow then.
void ReplaceFiles(const Bounds& bounds, std::int64_t journal, std::span<const Rewrite> rewrites,
                  WriteReport& report);

// Clears up after a ReplaceFiles in either direction that failed or was killed. Each file stays as
// old or as new as it is.
void FinishReplacing(const Bounds& bounds, const Journal& journal, WriteReport& report);

}  // namespace vaultq::edit
