// A result as the plugin's "Copy results" gives it.
#pragma once

#include <string>
#include <vector>

#include "engine/query/rules.h"

namespace vaultq::engine::tasks {

std::string Markdown(const syntax::Query& query, std::vector<RowPtr> rows, const Context& context);

}  // namespace vaultq::engine::tasks
