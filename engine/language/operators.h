// What the dialects build their operators from. Errors are thrown as Failure, without a position.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "parser/syntax/tree.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine {

// As JavaScript has it: all but null, false, 0, NaN and "".
bool IsTrue(const Value& value);
// Likewise, but an empty list or map is false too.
bool IsTrueAndNotEmpty(const Value& value);

constexpr bool IsArithmetic(syntax::BinaryOp op) { return op <= syntax::BinaryOp::kRemainder; }
constexpr bool IsOrdering(syntax::BinaryOp op) { return op >= syntax::BinaryOp::kLess; }

// An arithmetic `op` on doubles. The second fails on a zero divisor.
double Calculate(syntax::BinaryOp op, double a, double b);
double CalculateOrFail(syntax::BinaryOp op, double a, double b);
// Whether two values in that order pass the ordering `op`.
bool Satisfies(syntax::BinaryOp op, std::partial_ordering order);

std::string Joined(std::string_view left, std::string_view right, const Limits& limits);

// What is at a position from 0, if `position` is one.
std::optional<Value> ItemAt(const List& list, double position);
std::optional<Value> CharacterAt(std::string_view text, double position);
// A map's entry, a list's item or a text's character, as `key` names it.
std::optional<Value> ElementAt(const Value& whole, const Value& key);

// A value in a few words, for a message.
std::string Described(const Value& value);

}  // namespace vaultq::engine
