// Where a page holds the text of queries, in any dialect.
#pragma once

#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/limits.h"

namespace vaultq::edit {

// Quick, and never wrongly false.
bool MayHoldQueries(std::string_view text);

// Those of fences, of Dataview's inline queries and of kept queries, in no particular order.
std::vector<Span> FindQueryTexts(std::string_view text, const Limits& limits);

}  // namespace vaultq::edit
