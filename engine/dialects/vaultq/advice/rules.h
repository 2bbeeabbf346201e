// The rules. Each looks at one node, or at the query as a whole, and may have `review` warn.
#pragma once

#include "engine/dialects/vaultq/advice/review.h"

namespace vaultq::engine::advice {

// tags.cc
void CheckTagSource(Review& review);
void CheckTagTest(const Expr& node, Review& review);

// dates.cc, date_comparisons.cc
void CheckBareDate(const Expr& node, Review& review);
void CheckDateArithmetic(const Expr& node, Review& review);
void CheckDateComparison(const Expr& node, Review& review);
void CheckDeadline(const Expr& node, Review& review);

// totals.cc
void CheckTotal(const Expr& node, Review& review);

// guesses.cc
void CheckFileField(const Expr& node, Review& review);
void CheckPageText(const Expr& node, Review& review);
void CheckListAsTruth(const Expr& node, Review& review);

}  // namespace vaultq::engine::advice
