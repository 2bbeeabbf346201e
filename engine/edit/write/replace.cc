#include "engine/edit/write/replace.h"

#include <algorithm>
#include <chrono>
#include <set>
#include <thread>

#include "index/scan/file_names.h"
#include "index/support/hash.h"

namespace vaultq::edit {
namespace {

// The files of a batch share the syncs of their folders. It is small, since each has a descriptor
// open and a kill leaves each with a stand-in.
constexpr std::size_t kBatchSize = 32;
constexpr std::string_view kWriting = "write this file";

Failure Changed(std::string_view file) {
  return FailureIn(file, Code::kConflict, "this file has changed since it was read");
}

class Replacement {
 public:
  Replacement(Place place, std::int64_t journal, const Rewrite& rewrite, WriteReport& report)
      : folder_(std::move(place.folder)),
        shown_(std::move(place.name)),
        hidden_(HiddenName(journal, rewrite.file)),
        rewrite_(rewrite),
        report_(report) {}

  const std::string& file() const { return rewrite_.file; }
  const index::Folder& folder() const { return folder_; }

  void WriteStandIn() const { folder_.Create(hidden_, rewrite_.after, shown_); }

  void ShowStandIn() const {
    if (folder_.Read(shown_) != rewrite_.before) throw Changed(file());
    folder_.Swap(hidden_, shown_);
    RequireUnsaved();
  }

  void RestoreOriginal() const {
    if (!folder_.Look(hidden_)) return;  // The file system could not keep it.
    RequireUnsaved();
    Restore(rewrite_.before);
  }

  // Gives whether there was anything to do.
  bool Finish() const {
    folder_.FinishSwap(hidden_);
    const auto hidden = folder_.Look(hidden_);
    const auto held = folder_.Read(hidden_);
    if (!hidden || !held) return false;
    const bool is_original = hidden->inode == rewrite_.inode;
    if (!CouldBeOurs(*held, is_original) && held != folder_.Read(shown_)) {
      GiveBack(rewrite_.before, rewrite_.after);
    } else if (is_original) {
      folder_.Sync();
      Restore(*held);
    } else {
      folder_.Remove(hidden_);
    }
    return true;
  }

 private:
  // Whether writing one version, over the other or into a new file, can have stopped at `bytes`.
  // After a power cut, what never reached the disk may be zeros.
  bool CouldBeOurs(std::string_view bytes, bool is_original) const {
    const std::string& before = rewrite_.before;
    const std::string& after = rewrite_.after;
    if (bytes.size() > std::max(before.size(), after.size())) return false;
    if (is_original && bytes.size() < std::min(before.size(), after.size())) return false;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
      const auto is_from = [&](const std::string& text) {
        return at < text.size() && text[at] == bytes[at];
      };
      if (bytes[at] != '\0' && !is_from(before) && !is_from(after)) return false;
    }
    return true;
  }

  // A save that began before the swap goes on in the hidden file. Gives whether none is left.
  bool AwaitSaves() const {
    constexpr int kMostMilliseconds = 100;
    for (int waited = 0; waited < kMostMilliseconds; ++waited) {
      if (!folder_.IsOpenForWriting(hidden_)) return true;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return false;
  }

  void RequireUnsaved() const {
    AwaitSaves();
    if (!folder_.Look(hidden_) || folder_.Read(hidden_) == rewrite_.before) return;
    GiveBack(rewrite_.before, rewrite_.after);
    std::erase(report_.written, file());
    throw Changed(file());
  }

  // The hidden file holds what somebody saved. The shown one may go if it holds either text.
  void GiveBack(const std::string& ours, const std::string& also_ours) const {
    const std::optional<std::string> shown = folder_.Read(shown_);
    if (shown && (shown == ours || shown == also_ours)) {
      folder_.Swap(hidden_, shown_);
      AwaitSaves();
      if (!folder_.Look(hidden_) || folder_.Read(hidden_) == shown) return folder_.Remove(hidden_);
    }
    // Two saves cannot both have the name.
    const std::string kept = fmt::format("saved-{}{}", index::NanosecondsNow(), hidden_);
    folder_.Rename(hidden_, folder_, kept);
    Diagnostic warning =
        FailureIn(file(), Code::kConflict, "this file was saved twice while it was being written",
                  fmt::format("the other text is beside it, in {}", kept))
            .diagnostic();
    warning.severity = Severity::kWarning;
    report_.warnings.push_back(std::move(warning));
  }

  // Step 3, with whatever the stand-in holds by now. `held` is in the original.
  void Restore(const std::string& held) const {
    const std::optional<std::string> shown = folder_.Read(shown_);
    if (!shown) return folder_.Remove(hidden_);
    try {
      folder_.Overwrite(hidden_, *shown);
    } catch (const std::system_error&) {
      folder_.Overwrite(hidden_, held);  // A hard link may show it.
      throw;
    }
    folder_.Swap(hidden_, shown_);
    const bool is_closed = AwaitSaves();
    if (!is_closed || (folder_.Look(hidden_) && folder_.Read(hidden_) != shown)) {
      return GiveBack(*shown, *shown);  // The stand-in was saved to, so it stays for good.
    }
    folder_.Remove(hidden_);
  }

  index::Folder folder_;
  std::string shown_;
  std::string hidden_;
  const Rewrite& rewrite_;
  WriteReport& report_;
};

void SyncFolders(const std::vector<Replacement>& batch) {
  std::set<std::string_view> synced;
  for (const Replacement& each : batch) {
    if (!synced.insert(index::FolderOf(each.file())).second) continue;
    Trying(kWriting, each.file(), [&] { each.folder().Sync(); });
  }
}

}  // namespace

std::string HiddenName(std::int64_t journal, std::string_view path) {
  return fmt::format(".vaultq-{:016x}.tmp", static_cast<std::uint64_t>(index::Hash(path, journal)));
}

index::FileStatus RequireReplaceable(const Bounds& bounds, const std::string& file,
                                     std::string_view bytes) {
  return Trying(kWriting, file, [&] {
    const std::optional<Place> place = bounds.Find(file);
    const auto entry = place ? place->folder.Look(place->name) : std::nullopt;
    if (!place || !entry) throw FailureIn(file, Code::kConflict, "this file is no longer there");
    if (place->folder.Read(place->name) != bytes) throw Changed(file);
    if (!entry->is_writable() || !place->folder.MayWrite(place->name)) {
      throw FailureIn(file, Code::kVault, "this file is read-only");
    }
    if (!place->folder.MayWrite(".")) {
      throw FailureIn(file, Code::kVault, "the folder of this file is read-only");
    }
    return *entry;
  });
}

void ReplaceFiles(const Bounds& bounds, std::int64_t journal, std::span<const Rewrite> rewrites,
                  WriteReport& report) {
  while (!rewrites.empty()) {
    std::vector<Replacement> batch;
    for (const Rewrite& rewrite : rewrites.first(std::min(kBatchSize, rewrites.size()))) {
      Trying(kWriting, rewrite.file, [&] {
        std::optional<Place> place = bounds.Find(rewrite.file);
        if (!place || !place->folder.Look(place->name)) throw Changed(rewrite.file);
        batch.emplace_back(std::move(*place), journal, rewrite, report).WriteStandIn();
      });
    }
    for (const Replacement& each : batch) {
      Trying(kWriting, each.file(), [&] { each.ShowStandIn(); });
      report.written.push_back(each.file());
    }
    // Were the swap not on disk, a power cut could show the original half rewritten.
    SyncFolders(batch);
    for (const Replacement& each : batch)
      Trying(kWriting, each.file(), [&] { each.RestoreOriginal(); });
    SyncFolders(batch);
    rewrites = rewrites.subspan(batch.size());
  }
}

void FinishReplacing(const Bounds& bounds, const Journal& journal, WriteReport& report) {
  for (const Rewrite& rewrite : journal.rewrites) {
    Trying("finish writing this file", rewrite.file, [&] {
      std::optional<Place> place = bounds.Find(rewrite.file);
      if (!place) return;
      const Replacement replacement(std::move(*place), journal.id, rewrite, report);
      if (replacement.Finish()) replacement.folder().Sync();
    });
  }
}

}  // namespace vaultq::edit
