// Plans a move after which every link that reached something reaches the same thing.
#pragma once

#include <string_view>

#include "engine/edit/write/bounds.h"
#include "engine/query/exec/session.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// `from` and `to` are as for FindMove. The session is warned of queries that hold the old name.
EditPlan PlanMoveWithLinks(engine::Session& session, const Bounds& bounds, std::string_view from,
                           std::string_view to);

}  // namespace vaultq::edit
