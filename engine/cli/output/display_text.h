// Values as a person reads them.
#pragma once

#include <string>

#include "vaultq/value.h"

namespace vaultq::cli {

// As CellText, but with links by their names, and dates and durations as people write them.
std::string DisplayText(const Value& value);

}  // namespace vaultq::cli
