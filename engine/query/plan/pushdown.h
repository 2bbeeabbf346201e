// Turns a condition into SQL.
//
// A row for which the predicate gives 0 is one for which the condition is false without error.
#pragma once

#include <string>
#include <vector>

#include "engine/query/plan/access_path.h"
#include "vaultq/query.h"

namespace vaultq::engine {

struct Pushdown {
  Outcome outcome = Outcome::kDeclined;
  std::string reason;
  index::Sql predicate;           // On the kind's table as `o`.
  std::vector<AccessPath> paths;  // Any one of them will do.
};

// `folded` and `context` must outlive the SQL, which calls back into them.
Pushdown PushCondition(const syntax::Expr& folded, const PlanContext& context);

}  // namespace vaultq::engine
