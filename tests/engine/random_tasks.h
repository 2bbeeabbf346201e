// Tasks and queries made to confuse the look-ups of the tasks dialect: paths and tags that are
// parts of one another, and dates that are invalid, missing or next to a bound.
#pragma once

#include <string>

#include "tests/support/dice.h"

namespace vaultq::testing {

// For a page that RandomPageName has named.
std::string RandomTasksPage(Dice& dice);
// For a clock on 14 March 2024, and a current page.
std::string RandomTasksQuery(Dice& dice);

}  // namespace vaultq::testing
