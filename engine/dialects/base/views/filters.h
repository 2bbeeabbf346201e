// The `filters` of a base or view.
#pragma once

#include <vector>

#include "engine/dialects/base/views/document.h"

namespace vaultq::engine::base {

// Throws Failure unless `filters` is missing, a formula, or `and`, `or` or `not` of such.
void CheckFilters(Node filters, const Document& document);

// Appends the tests that a row must all pass. The filters have been checked.
void AppendFilters(Node filters, Document& document, std::vector<syntax::Term>& tests);

}  // namespace vaultq::engine::base
