// The table `warning`, which keeps what indexing complained of. A page's warnings have ids in its
// range. Those about files that have no id, because they were skipped, lie in the range of file 0.
#pragma once

#include <vector>

#include "index/store/schema.h"

namespace vaultq::index {

inline constexpr Id kNoFile = 0;

void ReplaceWarnings(Database& database, Id file, const std::vector<Diagnostic>& warnings);
// Those with ids from `first` to `last`.
std::vector<Diagnostic> ReadWarnings(Database& database, Id first, Id last);

}  // namespace vaultq::index
