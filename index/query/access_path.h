// Ways to find a set of objects through an index. A condition is still applied to each, so a path
// only ever needs to be a superset of those that pass it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "index/query/attribute_keys.h"
#include "index/query/bounds.h"
#include "index/query/sql.h"
#include "index/store/schema.h"

namespace vaultq::index {

struct AccessPath {
  Sql ids;                   // A SELECT of one column, in any order, perhaps with repeats.
  bool gives_pages = false;  // The ids are of pages that hold the objects, not of the objects.
  bool is_tiny = false;      // Known to give few, with no need to count.
  bool is_sorted = false;    // The column is `object`, ascending and without repeats.

  // Set if `ids` is just the objects of the planned kind with a value at `attribute` in `bounds`.
  std::string attribute;
  Bounds bounds;
};

// Of none, no object.
AccessPath Union(const std::vector<AccessPath>& paths);

// These take the key of a kind's tags.
AccessPath ObjectsTagged(const AttributeKey& tags, std::string_view tag);
AccessPath PagesWithObjectsTagged(const AttributeKey& tags, std::string_view tag);

// Booleans, lists, maps and long texts have only a marker, so all of them are candidates.
AccessPath ObjectsWithin(const AttributeKey& key, const Bounds& bounds);
// Those whose value may be a list.
AccessPath ObjectsWithOthers(const AttributeKey& key);

AccessPath FilesNamed(Kind kind, const Bounds& bounds);
AccessPath LinksTo(const AccessPath& files);
// The links that are written with one of these names; nothing if `bounds` has ranges.
std::optional<AccessPath> LinksNaming(const Bounds& bounds);
AccessPath PagesFound(std::string_view search);

// The path that gives the fewest objects, unless that is more than `most`.
const AccessPath* CheapestPath(const std::vector<AccessPath>& paths,
                               std::optional<std::int64_t> most, Database& database);

using Intervals = std::vector<std::pair<Parameter, Parameter>>;

// SELECT `id` FROM `table` WHERE `filter` `column` is in one of `intervals`.
Sql SelectWithin(std::string_view id, std::string_view table, const Sql& filter,
                 std::string_view column, const Intervals& intervals);

}  // namespace vaultq::index
