// Moving files and folders. Paths are below the vault, as the file system spells them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/edit/write/bounds.h"
#include "engine/edit/write/journal.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// The move for a plan. Throws if `from` is missing, if `to` exists or lies in `from`, or if either
// is out of bounds. A symlink is moved itself.
Move PlanMove(const Bounds& bounds, const std::string& from, const std::string& to);

// Checks `moves` in the same way and against each other, and enters them and their folders.
void EnterMoves(const Bounds& bounds, const std::vector<Move>& moves, Journal& journal);

void MakeFolders(const Bounds& bounds, const Journal& journal);
void RemoveEmptyFolders(const Bounds& bounds, const Journal& journal);

// In one step, which is on disk when this returns. Never replaces anything.
void Relocate(const Bounds& bounds, std::int64_t journal, const std::string& from,
              const std::string& to);
// Clears up after a change of letter case that was killed, where that takes two steps.
void FinishRelocating(const Bounds& bounds, const Journal& journal);

// Whether `move` was made. Throws if both its ends exist or neither, so that it cannot be undone.
bool WasMade(const Bounds& bounds, const Relocation& move);
std::int64_t StampOf(const Bounds& bounds, const std::string& path);

}  // namespace vaultq::edit
