// Functions of the language: the built-in ones' descriptions, and an app's own.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "vaultq/value.h"

namespace vaultq {

struct FunctionInfo {
  std::string name;
  std::string signature;    // "dateAdd(date, n, unit)"
  std::string description;  // One line.
  std::string example;      // An expression that calls it.
  std::string group;        // "text", "numbers", "dates" and so on.
};

// A function that an app adds. Like any other, it can be called as `first.name(rest)`.
struct Function {
  FunctionInfo info;  // Only the name is required.
  std::size_t min_arguments = 0;
  std::size_t max_arguments = 0;
  // A pure function's result depends on its arguments alone, so the planner may call it once for
  // a whole query. Any other is called for each row.
  bool pure = false;
  // Runs on the thread of the query that calls it, so perhaps on several at once. An error, or an
  // exception, fails that query.
  std::function<Result<Value>(std::span<const Value> arguments)> call;
};

}  // namespace vaultq
