// Under which names the links to a file may be written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "index/sqlite/database.h"

namespace vaultq::index {

// The name and aliases of each file that a link to `name` may reach, from whichever page.
std::vector<std::string> OtherNames(Database& database, std::string_view name);

}  // namespace vaultq::index
