// The total order of `order by`: null, booleans, numbers (NaN first), texts by code point, lists
// item by item, maps by their sorted entries, regexes, dates by instant, then the rest by their
// text.
#pragma once

#include <string>

#include "vaultq/value.h"

namespace vaultq {

// Appends bytes that compare, with memcmp, as the value does. No key is a prefix of another, so
// keys can be joined for a compound order, and inverted bytewise for a descending one. Two values
// have the same key exactly if they are the same value, which also makes it the key for grouping.
void AppendSortKey(const Value& value, std::string& key);
std::string SortKey(const Value& value);

}  // namespace vaultq
