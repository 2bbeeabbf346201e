#include "index/query/probes.h"

#include <fmt/core.h>

#include "index/query/bounds.h"

namespace vaultq::index {

std::optional<TextEntry> SeekText(Database& database, std::int64_t key, std::string_view least) {
  std::optional<TextEntry> first;
  VisitTexts(database, key, least, kAfterTexts, [&first](std::string_view text, Id object) {
    first = {std::string(text), object};
    return false;
  });
  return first;
}

void VisitTexts(Database& database, std::int64_t key, std::string_view least,
                std::string_view beyond, const std::function<bool(std::string_view, Id)>& visit) {
  Statement row = database.Prepare(
      "SELECT value, object FROM attribute WHERE key = ? AND value >= ? AND value < ?"
      " ORDER BY value, object",
      key, least, beyond);
  while (row.Step() && visit(row.Bytes(0), row.Integer(1))) {
  }
}

std::optional<Id> FindObjectWithOnly(Database& database, std::int64_t key, std::int64_t other_key,
                                     std::string_view text) {
  return database.SelectInteger(
      "SELECT object FROM attribute WHERE key = ?1 AND value = ?3"
      " EXCEPT SELECT object FROM attribute WHERE key = ?2 AND value = ?3 ORDER BY 1",
      key, other_key, text);
}

void VisitFilesByTime(Database& database, Kind kind, FileTime time, std::int64_t least,
                      std::int64_t beyond, std::int64_t most,
                      const std::function<bool(Id)>& visit) {
  Statement row = database.Prepare(
      fmt::format("SELECT id FROM (SELECT id, {} AS time FROM {} ORDER BY id LIMIT ?)"
                  " WHERE time >= ? AND time < ?",
                  time == FileTime::kModified ? "modified" : "created", TableOf(kind).table),
      most, least, beyond);
  while (row.Step() && visit(row.Integer(0))) {
  }
}

}  // namespace vaultq::index
