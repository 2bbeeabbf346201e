// Where queries name what a move renames. Such text is no link, so it is only pointed out.
#pragma once

#include <vector>

#include "engine/query/exec/session.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// A warning for each line of a live block, a kept query or a base that holds the old name.
std::vector<Diagnostic> FindMentions(engine::Session& session, const Move& move);

}  // namespace vaultq::edit
