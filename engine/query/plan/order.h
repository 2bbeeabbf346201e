// Turns `order by` into SQL.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/query/bind/bound_query.h"
#include "engine/query/plan/access_path.h"
#include "index/query/object_scan.h"

namespace vaultq::engine {

struct SqlOrder {
  std::vector<index::SortColumn> keys;
  // The first key's path, if the attribute index lists its values in this very order.
  std::string indexed_path;
};

// The order of `query`, which has one, or why SQL cannot give it.
std::variant<SqlOrder, std::string> PushOrder(const BoundQuery& query, const PlanContext& context);

}  // namespace vaultq::engine
