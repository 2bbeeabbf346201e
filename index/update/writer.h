// Writes files into the tables, and keeps all that depends on several files in step: the
// attribute index, links' targets and the full-text index.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "index/links/resolver.h"
#include "index/search/full_text.h"
#include "index/sqlite/bulk_insert.h"
#include "index/update/loader.h"

namespace vaultq::index {

// Rows wait in buffers until Finish, so what one Writer has added it must not remove.
class Writer {
 public:
  // An empty database has no secondary indexes yet; Finish creates them.
  Writer(Database& database, bool is_empty, bool has_full_text);

  // Tells of a file that is about to be added, so that links to it resolve as they are written.
  void Announce(const FileChange& file);
  // Takes that back for one that turned out not to be there.
  void Retract(const FileChange& file);

  void Add(const FileChange& file, LoadedFile& loaded);  // In ascending order of ids.
  void UpdateFileAttributes(const FileChange& file, const LoadedFile& loaded);
  void Remove(Id file);
  // As Remove, for a file that is about to be added again under the same id and name.
  void Clear(const FileChange& file);

  void Finish();

 private:
  void AddRecord(Kind kind, const Record& record);
  void RemoveRows(Id file, bool keeps_name);
  void RemoveAttributeEntries(const KindTable& table, Id file);
  // Sets the columns of `link` that depend on what it reaches.
  void Target(Record& link, std::string_view whole, std::string_view from);
  void RetargetLinks(std::int64_t key);

  Database& database_;
  const bool is_empty_;
  std::optional<FullText> full_text_;
  LinkResolver resolver_;
  std::set<std::int64_t> stale_keys_;  // Links with these keys may have the wrong target.
  AttributeWriter attributes_;
  std::vector<BulkInsert> objects_;  // By kind.
  BulkInsert files_;
  BulkInsert contents_;
  BulkInsert link_names_;
  BulkInsert whole_names_;
};

}  // namespace vaultq::index
