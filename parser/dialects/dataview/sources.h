// Reads what follows FROM, as a test of a row.
#pragma once

#include "parser/dialects/dataview/expressions.h"
#include "parser/dialects/dataview/lowering.h"

namespace vaultq::syntax::dataview {

// Notes in `shape` which files the rows come from.
Expr ReadSource(Builder& in, ExpressionReader& reader, Shape& shape);

}  // namespace vaultq::syntax::dataview
