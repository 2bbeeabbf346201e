// Keeps ids in the order of names as files come and go (the order-maintenance problem).
#pragma once

#include <cstdint>
#include <vector>

namespace vaultq::index {

// Replaces each zero in `ids`, so that all ascend strictly and lie between 1 and `limit` - 1. New
// ids are spread over the gap they fall in. When a gap is full, the smallest neighbourhood that
// has room to spare is spread out again, which changes some ids that were not zero.
void FillInIds(std::vector<std::int64_t>& ids, std::int64_t limit);

}  // namespace vaultq::index
