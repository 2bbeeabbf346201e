#include "engine/edit/write/writer.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/edit/text/edits.h"
#include "engine/edit/write/moves.h"
#include "engine/edit/write/replace.h"
#include "index/scan/file_names.h"

namespace vaultq::edit {
namespace {

std::string MovedTo(const std::string& file, const std::vector<Relocation>& moves) {
  for (const Relocation& move : moves) {
    if (index::IsWithin(file, move.from)) return move.to + file.substr(move.from.size());
  }
  return file;
}

Failure ChangedSinceWritten(std::string_view file) {
  return FailureIn(file, Code::kConflict,
                   "this file has changed since it was written, so it stays");
}

// Calls `call`, and adds what it throws to the report's errors.
template <typename Call>
void Noting(WriteReport& report, Call call) {
  try {
    call();
  } catch (const Failure& failure) {
    report.errors.push_back(failure.diagnostic());
  }
}

}  // namespace

void Confine(const Bounds& bounds, EditPlan& plan) {
  std::map<index::FileId, std::size_t> seen;
  std::vector<FileEdit> files;
  for (FileEdit& file : plan.files) {
    if (file.edits.empty()) continue;
    file.file = bounds.Resolve(file.file);
    const auto entry = Trying("look at this file", file.file, [&] {
      const std::optional<Place> place = bounds.Find(file.file);
      return place ? place->folder.Look(place->name) : std::nullopt;
    });
    const std::size_t first =
        entry ? seen.try_emplace(entry->id(), files.size()).first->second : files.size();
    if (first == files.size()) {
      files.push_back(std::move(file));
    } else if (Spliced(file.before, file.edits) !=
               Spliced(files[first].before, files[first].edits)) {
      throw FailureIn(file.file, Code::kMisuse,
                      "links give this file two names, and it would change differently under each");
    }
  }
  plan.files = std::move(files);
}

Writer::Writer(const Bounds& bounds, const EditorOptions& options, WriteReport& report)
    : bounds_(bounds), report_(report), journals_(bounds, options) {
  if (journals_.IsUnfinished()) Finish(journals_.Load().value_or(Journal()));
}

void Writer::Finish(const Journal& journal) {
  FinishRelocating(bounds_, journal);
  FinishReplacing(bounds_, journal, report_);
  journals_.MarkFinished();
}

Journal Writer::Enter(const EditPlan& plan) const {
  Journal journal{.id = index::NanosecondsNow()};
  for (const FileEdit& file : plan.files) {
    journal.rewrites.push_back(
        {.file = file.file,
         .before = file.before,
         .after = Spliced(file.before, file.edits),
         .inode = RequireReplaceable(bounds_, file.file, file.before).inode});
  }
  EnterMoves(bounds_, plan.moves, journal);
  return journal;
}

void Writer::Apply(EditPlan plan) {
  Confine(bounds_, plan);
  if (plan.empty()) return;  // The journal stays, so the last real change can still be undone.
  for (const FileEdit& file : plan.files) report_.unwritten.push_back(file.file);
  for (const Move& move : plan.moves) report_.unwritten.push_back(move.to);
  Journal journal = Enter(plan);
  journals_.Save(journal);

  Noting(report_, [&] {
    ReplaceFiles(bounds_, journal.id, journal.rewrites, report_);
    MakeFolders(bounds_, journal);
    for (const Relocation& move : journal.moves) {
      Relocate(bounds_, journal.id, move.from, move.to);
      report_.written.push_back(move.to);
    }
  });
  if (report_.ok()) {
    report_.unwritten.clear();
    return journals_.MarkFinished();
  }
  Finish(journal);
  // A file that somebody else saved is none of undo's business.
  const Diagnostic& error = report_.errors.front();
  if (error.code != Code::kConflict) return;
  const std::set<std::string> written(report_.written.begin(), report_.written.end());
  std::erase_if(journal.rewrites,
                [&](const Rewrite& each) { return !written.contains(each.file); });
  journals_.Save(journal);
  journals_.MarkFinished();
}

// The rewrites that take back those of `journal`, which is left with the files' present inodes.
std::vector<Rewrite> Writer::Reversals(Journal& journal, const std::vector<Relocation>& made) {
  std::vector<Rewrite> reversals;
  for (Rewrite& rewrite : journal.rewrites) {
    const std::string file = MovedTo(rewrite.file, made);
    Noting(report_, [&] {
      const auto bytes = Trying("read this file", file, [&] {
        const std::optional<Place> place = bounds_.Find(file);
        return place ? place->folder.Read(place->name) : std::nullopt;
      });
      if (bytes == rewrite.before) return;
      report_.unwritten.push_back(rewrite.file);
      if (bytes != rewrite.after || bounds_.Resolve(file) != file) throw ChangedSinceWritten(file);
      rewrite.inode = RequireReplaceable(bounds_, file, rewrite.after).inode;
      reversals.push_back({rewrite.file, rewrite.after, rewrite.before, rewrite.inode});
    });
  }
  return reversals;
}

void Writer::Undo() {
  std::optional<Journal> loaded = journals_.Load();
  if (!loaded) return;
  Journal& journal = *loaded;
  std::vector<Relocation> made;
  for (const Relocation& move : journal.moves) {
    Noting(report_, [&] {
      if (!WasMade(bounds_, move)) return;
      made.push_back(move);
      report_.unwritten.push_back(move.from);
      const bool is_rewritten = std::ranges::count(journal.rewrites, move.from, &Rewrite::file) > 0;
      if (!is_rewritten && StampOf(bounds_, move.to) != move.stamp)
        throw ChangedSinceWritten(move.to);
    });
  }
  if (!report_.ok()) return;
  const auto inodes = [&journal] {
    std::vector<std::int64_t> list;
    for (const Rewrite& rewrite : journal.rewrites) list.push_back(rewrite.inode);
    return list;
  };
  const std::vector<std::int64_t> saved_inodes = inodes();
  const std::vector<Rewrite> reversals = Reversals(journal, made);
  // Half of a move would leave links that reach nothing.
  if (!report_.ok() && !made.empty()) return;

  // Undo may be what a full disk is waiting for, so the journal is not written without need.
  if (inodes() != saved_inodes) journals_.Save(journal);
  journals_.MarkUnfinished();
  Noting(report_, [&] {
    for (const Relocation& move : made) {
      Relocate(bounds_, journal.id, move.to, move.from);
      report_.written.push_back(move.from);
    }
    RemoveEmptyFolders(bounds_, journal);
    ReplaceFiles(bounds_, journal.id, reversals, report_);
  });
  if (!report_.ok()) return Finish(journal);  // The journal stays, for another try.
  journals_.Forget();
  journals_.MarkFinished();
}

}  // namespace vaultq::edit
