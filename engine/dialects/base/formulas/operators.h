// What the operators of a formula do. Each throws Failure for operands that it does not take.
#pragma once

#include <optional>
#include <string_view>

#include "engine/language/meaning.h"

namespace vaultq::engine::base {

Value Negate(const Value& operand, const Context& context);
Value Binary(syntax::BinaryOp op, const Value& left, const Value& right, const Context& context);

// `x.name` and `x[key]`.
std::optional<Value> Member(const Value& object, std::string_view name, const Context& context);
std::optional<Value> Index(const Value& object, const Value& key, const Context& context);

}  // namespace vaultq::engine::base
