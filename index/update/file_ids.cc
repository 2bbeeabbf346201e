#include "index/update/file_ids.h"

#include <algorithm>

namespace vaultq::index {

void FillInIds(std::vector<std::int64_t>& ids, std::int64_t limit) {
  const auto size = static_cast<std::int64_t>(ids.size());
  for (std::int64_t begin = 0, end = 0; begin < size; begin = std::max(end, begin + 1)) {
    if (ids[begin] != 0) continue;
    std::int64_t below = 0;
    std::int64_t spacing = 0;
    end = begin;
    for (std::int64_t reach = 1, wanted = 1;; reach *= 2) {
      while (end < size && ids[end] == 0) ++end;
      below = begin == 0 ? 0 : ids[begin - 1];
      spacing = ((end == size ? limit : ids[end]) - below) / (end - begin + 1);
      if (spacing >= wanted || end - begin == size) break;
      begin = std::max<std::int64_t>(begin - reach, 0);
      end = std::min(end + reach, size);
      // The more files move, the more room they must end up with, so large moves stay rare.
      wanted = std::clamp<std::int64_t>(limit / size / 2, 1, 16 * (end - begin));
    }
    for (std::int64_t i = begin; i < end; ++i) ids[i] = below + (i - begin + 1) * spacing;
  }
}

}  // namespace vaultq::index
