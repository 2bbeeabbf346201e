// Binds `having`, `order by` and `select`, which after `group by` see only keys and aggregates.
#pragma once

#include "engine/query/bind/bound_query.h"

namespace vaultq::engine {

// `steps` start with the group.
void BindGrouped(std::span<const syntax::Step> steps, BoundQuery& bound, const Vocabulary& words);

// The error for a use of an object's attribute where there is only a group.
Diagnostic NotAKey(const syntax::Query& query, const syntax::Expr& use);

}  // namespace vaultq::engine
