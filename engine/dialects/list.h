// The meaning of each dialect.
#pragma once

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& MeaningOf(Dialect dialect);

}  // namespace vaultq::engine
