// The one total order of comparisons, sorting and grouping. It never fails and converts nothing.
#pragma once

#include <compare>
#include <string>

#include "engine/language/meaning.h"

namespace vaultq::engine::dataview {

// Appends bytes that compare as `value` does. No key is a prefix of another.
void AppendOrderKey(const Value& value, const Context& context, std::string& key);
std::string OrderKey(const Value& value, const Context& context);

// These agree with the keys, and for most values are quicker.
std::strong_ordering Compare(const Value& a, const Value& b, const Context& context);
bool AreEqual(const Value& a, const Value& b, const Context& context);

}  // namespace vaultq::engine::dataview
