// Bounds the values that can pass a comparison.
#pragma once

#include "engine/language/comparison.h"
#include "index/query/bounds.h"

namespace vaultq::engine {

// A number or text outside them is sure to make the test false, not true and not an error; nothing
// is claimed of values of other types.
index::Bounds BoundsOf(const Comparison& comparison);

}  // namespace vaultq::engine
