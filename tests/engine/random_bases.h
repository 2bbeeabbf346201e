// Bases, and notes whose properties are of every type that a base tells apart.
#pragma once

#include <string>

#include "tests/support/dice.h"

namespace vaultq::testing {

// For a page that RandomPageName has named.
std::string RandomNoteForBases(Dice& dice);
// It may use `this`, and the variable `five`.
std::string RandomBase(Dice& dice);

}  // namespace vaultq::testing
