#include "index/links/link_graph.h"

namespace vaultq::index {
namespace {

void AddFilesOf(Statement links, std::set<Id>& files) {
  while (links.Step()) files.insert(FileOf(links.Integer(0)));
}

}  // namespace

std::vector<LinkName> ReadLinkNames(Database& database) {
  std::vector<LinkName> names;
  Statement row = database.Prepare("SELECT id, name, is_page FROM link_name ORDER BY id");
  while (row.Step())
    names.push_back({row.Integer(0), std::string(row.Bytes(1)), row.Integer(2) != 0});
  return names;
}

void AddFilesLinkingByKey(Database& database, std::int64_t key, std::set<Id>& files) {
  AddFilesOf(database.Prepare("SELECT id FROM link WHERE name_key = ? AND +target != 0", key),
             files);
  AddFilesOf(database.Prepare("SELECT id FROM whole_name WHERE name_key = ?", key), files);
}

void AddFilesLinkingTo(Database& database, Id target, std::set<Id>& files) {
  AddFilesOf(database.Prepare("SELECT id FROM link WHERE target = ?", target), files);
}

bool HasLinkThatReaches(Database& database, Id file) {
  return database
      .SelectInteger("SELECT id FROM link WHERE id BETWEEN ? AND ? AND +target != 0 LIMIT 1", file,
                     LastIdOf(file))
      .has_value();
}

}  // namespace vaultq::index
