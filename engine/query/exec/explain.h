// Describes plans without running them.
#pragma once

#include "engine/query/exec/sources.h"
#include "engine/query/plan/view_plan.h"

namespace vaultq::engine {

Explanation ExplainScans(const BoundQuery& query, const ScanPlans& plans);
Explanation ExplainSearch(const BoundQuery& query, std::string_view search, Reading& reading);

// `sql` is empty for rows that are in no view.
Explanation ExplainView(const BoundQuery& query, const ViewPlan& plan, const index::Sql& sql,
                        Reading& reading);

}  // namespace vaultq::engine
