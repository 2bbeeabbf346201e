// `==`, `<` and their kin.
#pragma once

#include <compare>
#include <string>

#include "engine/language/meaning.h"
#include "vaultq/value.h"

namespace vaultq::engine::base {

bool AreEqual(const Value& a, const Value& b, const Context& context);
// Of two values that are not null.
std::partial_ordering Compare(const Value& a, const Value& b, const Context& context);

// Whether an item is equal to `wanted`, or is that tag or one below it.
bool Contains(const Value& list, const Value& wanted, const Context& context);

// A link as it is, and another string as a link that is written in the file at `holder`.
Value AsLink(const Value& string, const std::string& holder);

}  // namespace vaultq::engine::base
