// The rows of a query: those that it starts from, and those of its groups.
#pragma once

#include <memory>

#include "engine/query/rules.h"
#include "parser/dialects/dataview/lowering.h"

namespace vaultq::engine::dataview {

using Rows = QueryRules::Rows;
using syntax::dataview::Shape;

const Shape& ShapeOf(const syntax::Query& query);

std::unique_ptr<RowSource> OpenRows(const syntax::Query& query, const Context& context);

// It has `key`, `rows` and the key's name, and its id is the key.
RowPtr GroupRow(Map keys, Rows members, const Context& context);

// The row of an expression outside a query: the host's object, read like frontmatter, if any.
RowPtr ObjectRow(Session& session);

}  // namespace vaultq::engine::dataview
