// Turns a condition into SQL.
//
// Every predicate made here gives 0 or 1, never NULL, so SQL's NOT, AND and OR mean what the
// language's do. A row for which it gives 0 is one for which the condition is false without error.
#pragma once

#include <string>
#include <vector>

#include "engine/query/plan/access_path.h"
#include "vaultq/query.h"

namespace vaultq::engine {

using Outcome = Explanation::Outcome;

struct Pushdown {
  Outcome outcome = Outcome::kDeclined;
  std::string reason;
  Sql predicate;                  // On the kind's table as `o`.
  std::vector<AccessPath> paths;  // Any one of them will do.
};

// `folded` and `context` must outlive the SQL, which calls back into them.
Pushdown PushCondition(const syntax::Expr& folded, syntax::Truth truth, const PlanContext& context);

}  // namespace vaultq::engine
