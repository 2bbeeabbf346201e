#include "engine/edit/upkeep/plan_move.h"

#include <fmt/core.h>

#include "engine/edit/read/note_reader.h"
#include "engine/edit/upkeep/link_mender.h"
#include "engine/edit/upkeep/mentions.h"
#include "engine/edit/upkeep/move_ends.h"
#include "engine/edit/upkeep/symlinks.h"
#include "engine/edit/write/writer.h"
#include "index/update/refresh.h"

namespace vaultq::edit {

EditPlan PlanMoveWithLinks(engine::Session& session, const Bounds& bounds, std::string_view from,
                           std::string_view to) {
  engine::Reading& reading = session.reading();
  const Move move = FindMove(session, bounds, from, to);
  const std::vector<Diagnostic> mentions = FindMentions(session, move);
  const index::Index& vault = session.state().index;
  RequireSymlinksToHold(index::VaultSettings(vault.root(), vault.options()).MakeScanRules(), move);
  NamesAfter after(reading.database, bounds, move);
  LinkMender mender(reading.database, after, vault.options().limits);
  const NoteReader notes(session);
  EditPlan plan{.moves = {move}};
  for (const index::Id file : after.FilesToLookAt()) {
    session.CheckCancelled();
    const Note note = notes.Read(file);
    Edits edits = mender.Mend(file, note.text());
    if (edits.empty()) continue;
    plan.rows += edits.size();
    plan.files.push_back(note.Edit(std::move(edits)));
  }
  Confine(bounds, plan);
  for (const Diagnostic& mention : mentions) session.Warn(mention);
  if (const std::size_t count = mender.left_to_aliases(); count > 0) {
    session.Warn(
        {.code = Code::kPage,
         .severity = Severity::kWarning,
         .message = fmt::format(
             "links with the old name stay, as an alias will reach this page ({} of them)", count),
         .hint = "Obsidian follows no such link; without that alias they would be rewritten",
         .file = move.from});
  }
  return plan;
}

}  // namespace vaultq::edit
