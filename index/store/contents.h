// Going through the texts of all pages.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "index/store/schema.h"

namespace vaultq::index {

std::vector<Id> AllPages(Database& database);
// Those whose text holds any of `parts`.
std::vector<Id> PagesHolding(Database& database, std::span<const std::string_view> parts);

}  // namespace vaultq::index
