// The tests on texts that the comparisons of $if are lowered to. No source can name them.
#pragma once

#include <span>

#include "engine/language/builtin.h"

namespace vaultq::engine {

std::span<const Builtin> ConditionFunctions();

}  // namespace vaultq::engine
