// The tables that all views share, which are made with the first of them.
//
//   view(id, name, stamp)
//   view_record(id, attributes, entries)   `entries` is a copy of its rows in the next table
//   view_entry(view, key, value, record)
//   view_stale(view, file)                 filled by triggers on `file`
//
// A record's key has its view and kind above its id, so that each kind is one range of the table.
#pragma once

#include <cstdint>

#include "index/store/schema.h"

namespace vaultq::index {

inline constexpr int kViewKinds = 16;
inline constexpr Id kIdsPerShelf = kIdsPerFile * kFileIdCount;

constexpr Id ShelfOf(std::int64_t view, int kind) {
  return (view * kViewKinds + kind) * kIdsPerShelf;
}

inline bool HasViewTables(Database& database) {
  return database.SelectInteger("SELECT 1 FROM sqlite_schema WHERE name = 'view'").has_value();
}

}  // namespace vaultq::index
