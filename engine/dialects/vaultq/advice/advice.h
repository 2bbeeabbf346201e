// What to write instead, where the language does by design what its user is unlikely to mean.
//
// Advice reads the tree as written and probes the index, and never watches the run. So it is the
// same whatever the plan, costs a row nothing, and cannot change a result.
#pragma once

#include "engine/query/advisor.h"

namespace vaultq::engine::advice {

extern const Advisor kAdvisor;

}  // namespace vaultq::engine::advice
