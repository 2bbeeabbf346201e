#include "index/links/other_names.h"

#include <set>

#include "index/links/resolver.h"
#include "index/store/schema.h"

namespace vaultq::index {

std::vector<std::string> OtherNames(Database& database, std::string_view name) {
  std::set<Id> files;
  for (Statement row =
           database.Prepare("SELECT id FROM link_name WHERE name_key = ?", LinkKey(name));
       row.Step();) {
    files.insert(FileOf(row.Integer(0)));
  }
  std::vector<std::string> names;
  for (const Id file : files) {
    Statement row = database.Prepare("SELECT name FROM link_name WHERE id BETWEEN ? AND ?", file,
                                     LastIdOf(file));
    while (row.Step()) names.emplace_back(row.Bytes(0));
  }
  return names;
}

}  // namespace vaultq::index
