// Describes plans without running them.
#pragma once

#include "engine/query/exec/sources.h"

namespace vaultq::engine {

Explanation ExplainScans(const BoundQuery& query, const ScanPlans& plans);
Explanation ExplainSearch(const BoundQuery& query, std::string_view search, Reading& reading);

}  // namespace vaultq::engine
