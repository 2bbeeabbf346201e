// A test of something against a constant, as a dialect describes it to the planner.
#pragma once

#include <optional>

#include "parser/syntax/tree.h"
#include "vaultq/value.h"

namespace vaultq::engine {

struct Comparison {
  // Two numbers, or two texts, must stand in the first five as they do by size or by bytes.
  enum class Relation {
    kEqual,
    kLess,
    kLessEqual,
    kGreater,
    kGreaterEqual,
    kAmong,  // It is in the constant.
    kHolds,  // The constant is in it.
    kStartsWith,
    kMatches,
    kIsFound,  // The full-text search for the constant finds the row's page. It has no operand.
  };

  const syntax::Expr* operand = nullptr;  // On the left, wherever it was written.
  Relation relation = Relation::kEqual;
  Value constant;
  bool coerces_texts = false;     // Two texts that both look like numbers compare as numbers.
  bool looks_into_lists = false;  // A list passes exactly if it holds the constant.

  // Whether a text compares with the constant byte by byte.
  bool IsOnBytes() const;
};

// What the operator of `test` says as written, if that is a comparison and one side a literal.
std::optional<Comparison> WrittenComparison(const syntax::Expr& test);

}  // namespace vaultq::engine
