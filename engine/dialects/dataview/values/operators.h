// The binary operators, and indexing. They throw for operands that they have no rule for.
#pragma once

#include <string_view>

#include "engine/language/meaning.h"

namespace vaultq::engine::dataview {

Value Operate(syntax::BinaryOp op, const Value& left, const Value& right, const Context& context);

// `object.name` and `object[key]`
Value Member(const Value& object, std::string_view name, const Context& context);
Value Index(const Value& object, const Value& key, const Context& context);

}  // namespace vaultq::engine::dataview
