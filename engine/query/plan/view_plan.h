// Plans the scan of a view. Its rows are the dialect's, so SQL cannot test them; but the leading
// filters can narrow it to what a look-up finds. Every row is still tested.
#pragma once

#include <optional>
#include <vector>

#include "engine/query/bind/bound_query.h"
#include "engine/query/plan/context.h"
#include "engine/query/rules.h"

namespace vaultq::engine {

struct ViewPlan {
  std::optional<index::Lookup> lookup;
  std::vector<syntax::Step> filters;  // The leading ones, folded, to run in their place.
  std::vector<Explanation::Part> parts;
};

ViewPlan PlanView(const BoundQuery& query, RowSource& source, bool pushdown,
                  const PlanContext& context);

}  // namespace vaultq::engine
