// What the attribute index holds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "index/sqlite/database.h"
#include "index/store/schema.h"

namespace vaultq::index {

// A key that has entries, and what sorts of value those hold.
struct AttributeKey {
  std::int64_t id = 0;
  bool has_numbers = false;
  bool has_texts = false;
  bool has_maps = false;
  bool has_others = false;
};

// Nothing if no object of the kind has an entry at `path`.
std::optional<AttributeKey> DescribeKey(Database& database, Kind kind, std::string_view path);
// The attributes that notes define on the kind, by name.
std::vector<std::string> DefinedAttributes(Database& database, Kind kind);

std::vector<Kind> KindsTagged(Database& database, std::string_view tag);
// Every tag by name, with the number of objects that answer to it.
std::vector<std::pair<std::string, std::size_t>> CountTags(Database& database);

}  // namespace vaultq::index
