#include "index/store/contents.h"

#include <algorithm>

namespace vaultq::index {

std::vector<Id> AllPages(Database& database) {
  std::vector<Id> pages;
  for (Statement row = database.Prepare("SELECT id FROM page ORDER BY id"); row.Step();)
    pages.push_back(row.Integer(0));
  return pages;
}

std::vector<Id> PagesHolding(Database& database, std::span<const std::string_view> parts) {
  std::vector<Id> pages;
  for (Statement row = database.Prepare("SELECT id, body FROM content ORDER BY id"); row.Step();) {
    const std::string_view body = row.Bytes(1);
    if (std::ranges::any_of(parts,
                            [body](std::string_view part) { return body.find(part) != body.npos; }))
      pages.push_back(row.Integer(0));
  }
  return pages;
}

}  // namespace vaultq::index
