// What the commands that change notes have in common: a diff by default, and files with --write.
#pragma once

#include <functional>

#include "engine/cli/session/session.h"
#include "vaultq/edit.h"

namespace vaultq::cli {

// It leaves refreshing to the session.
Editor EditorFor(Session& session);

// Prints what `plan` gives, or with --write applies it. It is then called when it is this process's
// turn to write, so it must be what first refreshes the index. Gives the exit status.
int ShowOrWrite(Session& session, const std::function<EditPlan()>& plan);

int Undo(Session& session);

}  // namespace vaultq::cli
