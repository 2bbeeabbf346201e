// Twig as Jtwig has it: decimal arithmetic, comparisons that coerce, and lookups that never fail.
#pragma once

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& TwigMeaning();

}  // namespace vaultq::engine
