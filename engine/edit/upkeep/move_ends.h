// From the two names that a user gives `mv` to the two paths that they mean.
#pragma once

#include <string_view>

#include "engine/edit/write/bounds.h"
#include "engine/query/exec/session.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// `from` is a page's name or a path. A page keeps its ending, and moves into a `to` that is a
// folder or ends in a slash. Throws as PlanMove does.
Move FindMove(engine::Session& session, const Bounds& bounds, std::string_view from,
              std::string_view to);

}  // namespace vaultq::edit
