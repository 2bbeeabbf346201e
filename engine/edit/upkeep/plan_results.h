// Plans the edits that bring the results of kept queries up to date.
#pragma once

#include <string>
#include <vector>

#include "engine/edit/write/bounds.h"
#include "engine/query/exec/session.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// On the pages that links to `pages` reach, or on all. A query that fails is thrown, with its
// place.
EditPlan PlanResults(engine::Session& session, const Bounds& bounds,
                     const std::vector<std::string>& pages);

}  // namespace vaultq::edit
