// Applies plans to a vault, and takes them back.
#pragma once

#include <vector>

#include "engine/edit/write/bounds.h"
#include "engine/edit/write/journal.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// Names each file where it really is, drops those without edits, and makes one of two names for
// the same file. Throws for a file that is out of bounds, or that two names would change
// differently.
void Confine(const Bounds& bounds, EditPlan& plan);

// Has the turn to write for as long as it lives. What stops it is thrown; `report` then tells how
// far it came.
class Writer {
 public:
  // Waits for the turn, then clears up after a write that was killed.
  Writer(const Bounds& bounds, const EditorOptions& options, WriteReport& report);

  void Apply(EditPlan plan);
  void Undo();

 private:
  Journal Enter(const EditPlan& plan) const;
  void Finish(const Journal& journal);
  std::vector<Rewrite> Reversals(Journal& journal, const std::vector<Relocation>& made);

  const Bounds& bounds_;
  WriteReport& report_;
  JournalFolder journals_;
};

}  // namespace vaultq::edit
