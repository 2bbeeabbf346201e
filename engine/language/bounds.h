// Holds values to Limits. Each check throws a Failure without a position.
#pragma once

#include <cstddef>

#include "parser/diagnostics.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine {

// Call this before making a value of that size.
inline void CheckBytes(std::size_t bytes, const Limits& limits) {
  if (bytes > limits.value_bytes) {
    throw Failure(LimitPassed("the value", "value_bytes", limits.value_bytes));
  }
}

inline Value Bounded(Value value, const Limits& limits) {
  if (value.type() < Value::Type::kText) return value;
  CheckBytes(value.is_text() ? value.text().size() : value.weight(), limits);
  if (value.depth() > limits.syntax_depth) {
    throw Failure(LimitPassed("the value's nesting", "syntax_depth", limits.syntax_depth));
  }
  return value;
}

}  // namespace vaultq::engine
