#include "index/query/bounds.h"

#include <algorithm>
#include <cmath>

namespace vaultq::index {
namespace {

template <typename Intervals>
Intervals IntersectIntervals(const Intervals& as, const Intervals& bs) {
  if (as.size() * bs.size() > kMostIntervals) return as.size() < bs.size() ? as : bs;
  Intervals both;
  for (const auto& a : as) {
    for (const auto& b : bs) {
      const auto& low = std::max(a.first, b.first);
      const auto& high = std::min(a.second, b.second);
      if (low <= high) both.emplace_back(low, high);
    }
  }
  return both;
}

}  // namespace

Bounds Bounds::Everything() { return {{{-HUGE_VAL, HUGE_VAL}}, Prefix("").texts}; }

Bounds Bounds::Text(std::string_view text) {
  return {.texts = {{std::string(text), std::string(text)}}};
}

Bounds Bounds::Prefix(std::string_view start) {
  return {.texts = {{std::string(start), std::string(start).append(kAfterTexts)}}};
}

Bounds Bounds::Numbers(double least, double greatest) { return {.numbers = {{least, greatest}}}; }

bool Bounds::has_all_texts() const {
  return texts.size() == 1 && texts[0].first.empty() && texts[0].second == kAfterTexts;
}

Bounds Intersect(const Bounds& a, const Bounds& b) {
  return {IntersectIntervals(a.numbers, b.numbers), IntersectIntervals(a.texts, b.texts)};
}

}  // namespace vaultq::index
