// Expressionish templates, in which everything is text.
#pragma once

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& ExpressionishMeaning();

}  // namespace vaultq::engine
