#include "index/query/attribute_keys.h"

#include <cmath>

#include "index/store/attribute_index.h"

namespace vaultq::index {

std::optional<AttributeKey> DescribeKey(Database& database, Kind kind, std::string_view path) {
  const std::optional<std::int64_t> id = FindAttributeKey(database, kind, path);
  if (!id) return std::nullopt;
  const auto has = [&](auto low, auto high) {
    return database
        .SelectInteger("SELECT 1 FROM attribute WHERE key = ? AND value BETWEEN ? AND ?", *id, low,
                       high)
        .has_value();
  };
  const Blob map = BlobOf(Marker::kMap);
  const Blob other = BlobOf(Marker::kOther);
  return AttributeKey{*id, has(-HUGE_VAL, HUGE_VAL), has(std::string_view(), Blob()), has(map, map),
                      has(other, other)};
}

std::vector<std::string> DefinedAttributes(Database& database, Kind kind) {
  std::vector<std::string> names;
  for (Statement row =
           database.Prepare("SELECT path FROM attribute_key k WHERE kind = ?"
                            " AND EXISTS (SELECT 1 FROM attribute WHERE key = k.id) ORDER BY path",
                            static_cast<int>(kind));
       row.Step();) {
    if (auto name = NameOfRootPath(row.Bytes(0))) names.push_back(std::move(*name));
  }
  return names;
}

std::vector<Kind> KindsTagged(Database& database, std::string_view tag) {
  std::vector<Kind> kinds;
  for (Statement row = database.Prepare(
           "SELECT kind FROM attribute_key k WHERE path = ?"
           " AND EXISTS (SELECT 1 FROM attribute WHERE key = k.id AND value = ?) ORDER BY kind",
           kTagsPath, tag);
       row.Step();) {
    kinds.push_back(static_cast<Kind>(row.Integer(0)));
  }
  return kinds;
}

std::vector<std::pair<std::string, std::size_t>> CountTags(Database& database) {
  std::vector<std::pair<std::string, std::size_t>> tags;
  for (Statement row = database.Prepare(
           "SELECT value, count(*) FROM attribute"
           " WHERE key IN (SELECT id FROM attribute_key WHERE path = ?) GROUP BY value",
           kTagsPath);
       row.Step();) {
    tags.emplace_back(row.Bytes(0), static_cast<std::size_t>(row.Integer(1)));
  }
  return tags;
}

}  // namespace vaultq::index
