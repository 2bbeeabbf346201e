// Where a query's tasks come from, and which of them a filter need look at.
#pragma once

#include <memory>

#include "engine/query/rules.h"

namespace vaultq::engine::tasks {

std::unique_ptr<RowSource> OpenTasks(const syntax::Query& query, const Context& context);

}  // namespace vaultq::engine::tasks
