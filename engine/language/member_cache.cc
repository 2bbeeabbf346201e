#include "engine/language/member_cache.h"

#include <algorithm>
#include <cmath>

#include "parser/value/order.h"

namespace vaultq::engine {
namespace {

constexpr std::size_t kShortList = 32;
// A search adds two to a list's score. A hashed list loses one for each newcomer, so it can go too.
constexpr unsigned kScoreToHash = 16;

// Two of these are equal just if their sort keys are.
bool IsHashed(const Value& value) {
  return value.type() <= Value::Type::kText && !(value.is_number() && std::isnan(value.number()));
}

}  // namespace

MemberCache::Entry& MemberCache::EntryOf(const Value& list) {
  for (Entry& entry : entries_) {
    if (entry.list.is_list() && &entry.list.list() == &list.list()) return entry;
  }
  Entry& least_used = *std::ranges::min_element(entries_, {}, &Entry::score);
  for (Entry& entry : entries_) entry.score -= entry.score > 0 && entry.keys ? 1 : 0;
  return least_used = {list};
}

bool MemberCache::Holds(const Value& list, const Value& item) {
  const List& items = list.list();
  Entry* entry = items.size() > kShortList && IsHashed(item) ? &EntryOf(list) : nullptr;
  if (entry != nullptr) entry->score = std::min(entry->score + 2, kScoreToHash);
  if (entry == nullptr || (!entry->keys && entry->score < kScoreToHash))
    return std::find(items.begin(), items.end(), item) != items.end();
  if (!entry->keys) {
    entry->keys.emplace();
    for (const Value& each : items) {
      if (IsHashed(each)) entry->keys->insert(SortKey(each));
    }
  }
  return entry->keys->contains(SortKey(item));
}

}  // namespace vaultq::engine
