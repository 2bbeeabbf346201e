// Recognises a test of something against a constant, and bounds the values that can pass it.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "parser/syntax/tree.h"

namespace vaultq::engine {

struct Comparison {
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
  };

  const syntax::Expr* operand = nullptr;  // On the left, wherever it was written.
  Relation relation = Relation::kEqual;
  Value constant;
  bool coerces_texts = false;     // Two texts that both look like numbers compare as numbers.
  bool looks_into_lists = false;  // A list passes exactly if it holds the constant.

  // Whether a text compares with the constant byte by byte.
  bool IsOnBytes() const;
};

std::optional<Comparison> AsComparison(const syntax::Expr& folded);

// Closed intervals. A number or text outside them is sure to make the test false, not true and not
// an error; nothing is claimed of values of other types.
struct Bounds {
  static Bounds Everything();
  bool has_all_texts() const;

  std::vector<std::pair<double, double>> numbers;
  std::vector<std::pair<std::string, std::string>> texts;
};

// Above every text, since UTF-8 never holds this byte.
inline constexpr std::string_view kAfterTexts = "\xFF";

Bounds BoundsOf(const Comparison& comparison);
Bounds Intersect(const Bounds& a, const Bounds& b);

}  // namespace vaultq::engine
