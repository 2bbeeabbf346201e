// The order of rows, groups and sort(). Two numbers, dates or durations go by size, and any other
// pair by text, as in a dictionary. That is not transitive where types mix (-5 < -1 as numbers, but
// "-1" < "-3" < "-5"), so a value has no key of its own, only a place among the others.
#pragma once

#include <span>
#include <string>

#include "engine/language/meaning.h"
#include "vaultq/value.h"

namespace vaultq::engine::base {

// `values` in order: stable, with nulls last.
List Sorted(std::span<const Value> values, const Context& context);

// Replaces each value of a sort key by a number for its place. Nulls stay, except that among
// booleans they count as false.
void Rank(std::span<Value> values, const Context& context);

// For such a number, or the text of a group. Null is last in both directions.
void AppendKey(const Value& value, bool descending, const Context& context, std::string& key);

}  // namespace vaultq::engine::base
