// The operators, as functions of values. The planner calls these too, so SQL cannot drift from
// the evaluator. Errors are thrown as Failure, without a position.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "parser/syntax/tree.h"
#include "vaultq/limits.h"

namespace vaultq::engine {

bool IsTrue(const Value& value, syntax::Truth truth = syntax::Truth::kPlain);

Value ApplyBinary(syntax::BinaryOp op, const Value& left, const Value& right, const Limits& limits);
// Whether `op` gives a boolean for any two operands, and never an error.
bool IsTotalTest(syntax::BinaryOp op);

Value ApplyMember(const Value& object, std::string_view name, syntax::Access access);
Value ApplyIndex(const Value& object, const Value& key, syntax::Access access);
// As those two, but with nothing for what is absent, and never an error.
std::optional<Value> FindMember(const Value& object, std::string_view name, syntax::Access access);
std::optional<Value> FindIndex(const Value& object, const Value& key, syntax::Access access);
// Whether ApplyMember never gives an error with `access`.
bool IsTotal(syntax::Access access);

// A value in a few words, for a message.
std::string Described(const Value& value);

}  // namespace vaultq::engine
