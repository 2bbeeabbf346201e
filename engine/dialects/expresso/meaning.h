// Expresso: typed operators, and an error for what is not there.
#pragma once

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& ExpressoMeaning();

}  // namespace vaultq::engine
