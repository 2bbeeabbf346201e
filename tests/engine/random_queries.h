// Queries over the notes of tests/support/random_notes.h.
#pragma once

#include <string>

#include "tests/support/dice.h"
#include "vaultq/dialect.h"

namespace vaultq::testing {

// They use the variables `five` and `word`.
std::string RandomQuery(Dice& dice, Dialect dialect);

}  // namespace vaultq::testing
