// What the index knows of all names and links, for working out what a move would do to them.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "index/links/resolver.h"

namespace vaultq::index {

// Every file's name, each followed by its aliases, in the order of ids.
std::vector<LinkName> ReadLinkNames(Database& database);

// Adds at least the files with a link that reaches something and has this LinkKey.
void AddFilesLinkingByKey(Database& database, std::int64_t key, std::set<Id>& files);
void AddFilesLinkingTo(Database& database, Id target, std::set<Id>& files);
bool HasLinkThatReaches(Database& database, Id file);

}  // namespace vaultq::index
