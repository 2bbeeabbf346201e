// Reads a view within one transaction.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "index/query/sql.h"
#include "index/sqlite/database.h"
#include "index/views/view.h"

namespace vaultq::index {

class ViewReader {
 public:
  // Nothing if the view is missing or out of date.
  static std::optional<ViewReader> Open(Database& database, const View& view);

  // Each in the order of ids.
  std::vector<StoredRecord> RecordsOf(Id file, int kind) const;
  std::vector<StoredRecord> Find(int kind, const Lookup& lookup) const;
  // Whether any record has an entry under `key`.
  bool HasKey(std::string_view key) const;
  // The distinct texts of the entries under `key`, ascending.
  std::vector<std::string> TextsOf(std::string_view key) const;

  // The SELECT of those records, or with no lookup of all of the kind, and how to read its rows.
  Sql Select(int kind, const Lookup* lookup) const;
  static StoredRecord Read(const Statement& row);

 private:
  ViewReader(Database& database, std::int64_t view) : database_(&database), view_(view) {}

  // A SELECT of keys; nothing if that would pass what SQLite allows. It spends `room`.
  std::optional<Sql> KeysOf(int kind, const Lookup& lookup, int depth, std::size_t& room) const;
  std::vector<StoredRecord> ReadAll(const Sql& sql) const;

  Database* database_;
  std::int64_t view_;
};

}  // namespace vaultq::index
