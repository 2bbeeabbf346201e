// Constant folding.
#pragma once

#include <optional>

#include "engine/query/plan/context.h"

namespace vaultq::engine {

// `expr` with a literal for each part that is the same for all objects of the kind, or nothing if
// that changes nothing. Variables, @outer, the clock and attributes that no such object has all
// count as constant. A part that fails stays, so that it fails only if a row reaches it.
std::optional<syntax::Expr> Fold(const syntax::Expr& expr, const PlanContext& context);

}  // namespace vaultq::engine
