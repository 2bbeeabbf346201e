// Sessions on the same state of the index as a query's own, one for each thread that scans for it.
#pragma once

#include <functional>

#include "engine/query/exec/session.h"

namespace vaultq::engine {

// As Session::Execute, for a query that is run for the host, and not for another or a template.
void ExecuteOnAllCores(Session& session, const BoundQuery& query,
                       const std::function<void(Execution&)>& use);

}  // namespace vaultq::engine
