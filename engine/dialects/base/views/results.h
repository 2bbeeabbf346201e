// What becomes of the rows that leave a view's last step.
#pragma once

#include <string>

#include "engine/query/rules.h"

namespace vaultq::engine::base {

RowPtr MakeGroup(Map keys, QueryRules::Rows members, const Context& context);

// One flat list, in which each row of a group has the group's key.
QueryRules::Rows Unfold(const syntax::Query& query, QueryRules::Rows rows, const Context& context);

// A table with its summaries, or a list; for each group under a heading.
std::string Markdown(const syntax::Query& query, QueryRules::Rows rows, const Context& context);

}  // namespace vaultq::engine::base
