// Pages and queries made to confuse the look-ups of the dataview dialect: few names, values of
// every type under each, and links that reach different files from different folders.
#pragma once

#include <string>

#include "tests/support/dice.h"

namespace vaultq::testing {

std::string RandomDataviewName(Dice& dice);
std::string RandomDataviewPage(Dice& dice);
// It may use the variable `five`.
std::string RandomDataviewQuery(Dice& dice);

}  // namespace vaultq::testing
