// Frontmatter's shorthand for nested maps: the key "a.b" is the key "b" inside "a".
#pragma once

#include <optional>

#include "vaultq/value.h"

namespace vaultq::index {

bool HasDottedKeys(const Map& map);

// Nothing if the result would nest deeper than `most_depth`. A dotted key stays as it is where its
// first part names something other than a map, which would be lost.
std::optional<Map> WithNestedKeys(const Map& map, std::size_t most_depth);

}  // namespace vaultq::index
