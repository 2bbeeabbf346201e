// What the index holds about one file, and lists of them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/sqlite/database.h"
#include "index/store/schema.h"

namespace vaultq::index {

std::optional<Id> FindPageId(Database& database, std::string_view exact_name);
std::vector<std::string> PageNames(Database& database);

// These take an id that the index gave, and throw if its row is missing.
std::string ReadContent(Database& database, Id page);
std::string ReadPathOnDisk(Database& database, Id file);
std::string ReadHeaderName(Database& database, Id header);
[[noreturn]] void FailDangling();

}  // namespace vaultq::index
