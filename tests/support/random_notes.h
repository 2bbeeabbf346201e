// Pages made to confuse a planner and a link resolver: few names, and values of every type.
#pragma once

#include <string>

#include "tests/support/dice.h"

namespace vaultq::testing {

std::string RandomPageName(Dice& dice);
// The attribute `v` holds anything, `n` only numbers, `s` only texts and `m` mostly maps. With
// `replaces_builtins`, notes also define attributes such as `name` and `done`.
std::string RandomPage(Dice& dice, bool replaces_builtins);

}  // namespace vaultq::testing
