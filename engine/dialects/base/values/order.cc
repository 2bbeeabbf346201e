#include "engine/dialects/base/values/order.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "engine/dialects/base/values/durations.h"
#include "engine/dialects/base/values/text.h"
#include "engine/dialects/base/values/types.h"
#include "engine/language/bounds.h"
#include "engine/language/dictionary_order.h"
#include "parser/value/order.h"

namespace vaultq::engine::base {
namespace {

constexpr DictionaryOrder kDictionary = {.reads_numbers = true, .knows_variants = true};

struct Entry {
  std::size_t index;
  Type type;
  std::optional<double> size;
  std::string text_key;  // Left empty if every pair goes by size.
};

bool IsBefore(const Entry* a, const Entry* b) {
  if (a->type == b->type && a->size && b->size) return *a->size < *b->size;
  return a->text_key < b->text_key;
}

std::optional<double> SizeOf(const Value& value, const Context& context) {
  if (value.is_date()) return static_cast<double>(value.date().milliseconds);
  if (value.is_duration()) return LengthOf(Duration::Of(value), context);
  if (value.is_number() && !std::isnan(value.number())) return value.number();
  return std::nullopt;
}

// Of the values that are not null.
std::vector<Entry> EntriesOf(std::span<const Value> values, const Context& context) {
  std::vector<Entry> entries;
  bool all_by_size = true;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].is_null()) continue;
    entries.push_back({i, TypeOf(values[i]), SizeOf(values[i], context)});
    all_by_size &= entries.back().size && entries.back().type == entries[0].type;
  }
  if (all_by_size) return entries;
  std::size_t bytes = 0;
  for (Entry& entry : entries) {
    AppendDictionaryKey(TextOf(values[entry.index], context), kDictionary, entry.text_key);
    CheckBytes(bytes += entry.text_key.size(), context.limits());
  }
  return entries;
}

// A merge sort of our own, since the standard ones may not be given an intransitive order.
std::vector<const Entry*> InOrder(const std::vector<Entry>& entries) {
  std::vector<const Entry*> from;
  from.reserve(entries.size());
  for (const Entry& entry : entries) from.push_back(&entry);
  std::vector<const Entry*> to(from.size());
  for (std::size_t width = 1; width < from.size(); width *= 2, from.swap(to)) {
    for (std::size_t begin = 0; begin < from.size(); begin += 2 * width) {
      const std::size_t middle = std::min(begin + width, from.size());
      const std::size_t end = std::min(middle + width, from.size());
      for (std::size_t at = begin, left = begin, right = middle; at < end; ++at) {
        const bool is_right = left == middle || (right < end && IsBefore(from[right], from[left]));
        to[at] = from[is_right ? right++ : left++];
      }
    }
  }
  return from;
}

}  // namespace

List Sorted(std::span<const Value> values, const Context& context) {
  const std::vector<Entry> entries = EntriesOf(values, context);
  List sorted;
  sorted.reserve(values.size());
  for (const Entry* entry : InOrder(entries)) sorted.push_back(values[entry->index]);
  sorted.resize(values.size());
  return sorted;
}

void Rank(std::span<Value> values, const Context& context) {
  if (std::ranges::all_of(values, [](const Value& v) { return v.is_boolean() || v.is_null(); })) {
    for (Value& value : values) value = IsTrue(value) ? 1 : 0;
    return;
  }
  const std::vector<Entry> entries = EntriesOf(values, context);
  const Entry* last = nullptr;
  std::size_t rank = 0;
  for (const Entry* entry : InOrder(entries)) {
    if (last && (IsBefore(last, entry) || IsBefore(entry, last))) ++rank;
    values[entry->index] = rank;
    last = entry;
  }
}

void AppendKey(const Value& value, bool descending, const Context& /*context*/, std::string& key) {
  key += value.is_null() ? '\1' : '\0';
  AppendSortKey(descending && value.is_number() ? Value(-value.number()) : value, key);
}

}  // namespace vaultq::engine::base
