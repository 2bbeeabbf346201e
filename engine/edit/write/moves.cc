#include "engine/edit/write/moves.h"

#include <algorithm>

#include "engine/edit/write/replace.h"
#include "index/scan/file_names.h"
#include "index/support/hash.h"

namespace vaultq::edit {
namespace {

using index::Folder;
using index::IsWithin;

constexpr std::string_view kMoving = "move this";

std::optional<index::FileStatus> Look(const Bounds& bounds, std::string_view path) {
  const std::optional<Place> place = bounds.Find(path);
  return place ? place->folder.Look(place->name) : std::nullopt;
}

// Where the file system ignores letter case, `path` may be only another spelling of `other`.
bool ExistsBeside(const Bounds& bounds, std::string_view path, std::string_view other) {
  const std::optional<Place> place = bounds.Find(path);
  const auto entry = place ? place->folder.Look(place->name) : std::nullopt;
  if (!place || !entry) return false;
  const auto other_entry = Look(bounds, other);
  return !other_entry || entry->id() != other_entry->id() ||
         std::ranges::count(place->folder.List(), place->name) > 0;
}

void ListFiles(const Folder& folder, const std::string& path, std::vector<std::string>& files) {
  for (const std::string& name : folder.List()) {
    if (const std::optional<Folder> inner = folder.Below(name)) {
      ListFiles(*inner, index::JoinPath(path, name), files);
    } else {
      files.push_back(index::JoinPath(path, name));
    }
  }
}

// Outermost first.
std::vector<std::string> MissingFolders(const Bounds& bounds, std::string_view path) {
  std::vector<std::string> missing;
  while (!(path = index::FolderOf(path)).empty() && !bounds.root().Below(path)) {
    if (Look(bounds, path)) throw FailureIn(path, Code::kInvalidArgument, "this is not a folder");
    missing.emplace(missing.begin(), path);
  }
  return missing;
}

Relocation Checked(const Bounds& bounds, const std::string& from, const std::string& to) {
  const auto entry = Look(bounds, bounds.ResolveFolderOf(from, false));
  if (!entry) throw FailureIn(from, Code::kNotFound, "there is no such file or folder");
  const bool is_folder = entry->is_folder();
  Relocation move{bounds.ResolveFolderOf(from, is_folder), bounds.ResolveFolderOf(to, is_folder)};
  if (ExistsBeside(bounds, move.to, move.from)) {
    throw FailureIn(to, Code::kConflict, "this exists already");
  }
  if (IsWithin(move.to, move.from)) {
    throw FailureIn(from, Code::kInvalidArgument, "this cannot be moved into itself");
  }
  MissingFolders(bounds, move.to);
  move.stamp = StampOf(bounds, move.from);
  return move;
}

void RequireWritableFolder(const Bounds& bounds, std::string_view path) {
  const std::optional<Place> place = bounds.Find(path);
  if (!place || !place->folder.MayWrite(".")) {
    throw FailureIn(path, Code::kVault, "the folder of this is read-only");
  }
}

bool Overlap(const std::string& a, const std::string& b) {
  return IsWithin(a, b) || IsWithin(b, a);
}

}  // namespace

Move PlanMove(const Bounds& bounds, const std::string& from, const std::string& to) {
  return Trying(kMoving, from, [&] {
    const Relocation checked = Checked(bounds, from, to);
    Move move{.from = checked.from, .to = checked.to};
    if (const auto folder = bounds.root().Below(move.from)) ListFiles(*folder, "", move.contents);
    std::ranges::sort(move.contents);
    return move;
  });
}

void EnterMoves(const Bounds& bounds, const std::vector<Move>& moves, Journal& journal) {
  for (const Move& planned : moves) {
    Trying(kMoving, planned.from, [&] {
      Relocation move = Checked(bounds, planned.from, planned.to);
      for (const Relocation& other : journal.moves) {
        if (Overlap(move.from, other.from) || Overlap(move.to, other.to) ||
            Overlap(move.from, other.to) || Overlap(move.to, other.from)) {
          throw FailureIn(planned.from, Code::kInvalidArgument, "two moves of one plan overlap");
        }
      }
      const std::vector<std::string> missing = MissingFolders(bounds, move.to);
      RequireWritableFolder(bounds, move.from);
      RequireWritableFolder(bounds, missing.empty() ? move.to : missing.front());
      for (const std::string& folder : missing) {
        if (std::ranges::count(journal.folders, folder) == 0) journal.folders.push_back(folder);
      }
      journal.moves.push_back(std::move(move));
    });
  }
}

void MakeFolders(const Bounds& bounds, const Journal& journal) {
  for (const std::string& folder : journal.folders) {
    Trying("make this folder", folder, [&] {
      const std::optional<Place> place = bounds.Find(folder);
      if (!place) throw FailureIn(folder, Code::kConflict, "the folder above is no longer there");
      place->folder.MakeFolder(place->name);
      place->folder.Sync();
    });
  }
}

void RemoveEmptyFolders(const Bounds& bounds, const Journal& journal) {
  for (auto folder = journal.folders.rbegin(); folder != journal.folders.rend(); ++folder) {
    Trying("remove this folder", *folder, [&] {
      if (const auto place = bounds.Find(*folder)) place->folder.RemoveFolderIfEmpty(place->name);
    });
  }
}

void Relocate(const Bounds& bounds, std::int64_t journal, const std::string& from,
              const std::string& to) {
  Trying(kMoving, from, [&] {
    std::optional<Place> source = bounds.Find(from);
    const std::optional<Place> target = bounds.Find(to);
    if (!source || !target) throw FailureIn(from, Code::kConflict, "a folder is no longer there");
    if (target->folder.Look(target->name) && !ExistsBeside(bounds, to, from)) {
      // To this file system the two names are one, and it would not rename anything.
      const std::string hidden = HiddenName(journal, "/" + to);
      source->folder.Rename(source->name, source->folder, hidden);
      source->name = hidden;
    }
    source->folder.Rename(source->name, target->folder, target->name);
    target->folder.Sync();
    source->folder.Sync();
  });
}

void FinishRelocating(const Bounds& bounds, const Journal& journal) {
  for (const Relocation& move : journal.moves) {
    for (const std::string& path : {move.from, move.to}) {
      Trying("finish moving this", path, [&] {
        const std::optional<Place> place = bounds.Find(path);
        const std::string hidden = HiddenName(journal.id, "/" + path);
        if (!place || !place->folder.Look(hidden)) return;
        place->folder.Rename(hidden, place->folder, place->name);
        place->folder.Sync();
      });
    }
  }
}

bool WasMade(const Bounds& bounds, const Relocation& move) {
  return Trying(kMoving, move.to, [&] {
    const bool has_left = !ExistsBeside(bounds, move.from, move.to);
    const bool has_come = ExistsBeside(bounds, move.to, move.from);
    if (has_left == has_come) return has_come;
    if (has_left) throw FailureIn(move.to, Code::kConflict, "this is no longer there");
    throw FailureIn(move.from, Code::kConflict, "something else has this name now");
  });
}

std::int64_t StampOf(const Bounds& bounds, const std::string& path) {
  const auto entry = Trying(kMoving, path, [&] { return Look(bounds, path); });
  if (!entry || !entry->is_regular()) return 0;
  return index::HashNumbers({entry->size, entry->modified});
}

}  // namespace vaultq::edit
