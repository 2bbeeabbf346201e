// Constant folding.
#pragma once

#include <functional>
#include <optional>

#include "engine/query/plan/context.h"

namespace vaultq::engine {

// Whether any of the rows that are scanned may have the attribute.
using MayHave = std::function<bool(std::string_view name)>;

// `expr` with a literal for each part that is the same for all those rows, or nothing if that
// changes nothing. Variables, @outer, the clock and attributes that no row has all count as
// constant. A part that fails stays, so that it fails only if a row reaches it.
std::optional<syntax::Expr> Fold(const syntax::Expr& expr, const MayHave& may_have,
                                 const PlanContext& context);

// The part of the folded `expr` that could fail for some value; null if none could.
const syntax::Expr* FindFallible(const syntax::Expr& expr, const Meaning& meaning);

}  // namespace vaultq::engine
