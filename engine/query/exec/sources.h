// Where a query's rows come from.
#pragma once

#include <memory>
#include <vector>

#include "engine/query/exec/rows.h"
#include "engine/query/plan/planner.h"

namespace vaultq::engine {

using ScanPlans = std::vector<std::unique_ptr<ScanPlan>>;

// Hands over the objects that pass their plan's residual conditions. Several plans are merged by
// id, which is by page name and then position.
void ReadObjects(const ScanPlans& plans, const RowEvaluator& evaluate, const Sink& sink);

// Hands over the pages that the full-text source finds and that pass its other conditions.
void ReadSearchHits(const BoundQuery& query, Reading& reading, const RowEvaluator& evaluate,
                    const Sink& sink);

// Whether such a page has the attribute by being found, beyond those that it has as a page.
bool IsSearchHitAttribute(std::string_view name);

}  // namespace vaultq::engine
