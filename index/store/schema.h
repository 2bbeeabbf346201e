// The tables of the index. docs/architecture.md explains them.
//
// Invariant: ids sort as results do. A file's id is a multiple of kIdsPerFile, and grows with its
// name. That is also the id of its page or attachment; a page's other objects follow it in the
// order of their positions. So a page is one range of ids in every table, and a scan needs no sort.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "index/extract/extracted_page.h"
#include "index/sqlite/database.h"

namespace vaultq::index {

inline constexpr std::int32_t kApplicationId = 0x566C7451;  // "VltQ"
// Raise it whenever the tables, or what a page is made into, change. Older indexes are rebuilt.
inline constexpr std::int32_t kFormatVersion = 2;

using Id = std::int64_t;
inline constexpr Id kIdsPerFile = Id{1} << 24;
inline constexpr Id kFileIdCount = Id{1} << 31;

constexpr Id FileOf(Id object) { return object & -kIdsPerFile; }
constexpr Id LastIdOf(Id file) { return file + kIdsPerFile - 1; }

// A row of any kind's table. Each table has columns for some of these; the rest stay zero.
struct Record {
  Id id = 0;
  std::int64_t pos = 0;
  std::int64_t line = 0;
  std::int64_t section = 0;     // The header's id less the file's, or 0.
  std::int64_t parent = 0;      // Likewise, of the enclosing task or item.
  std::int64_t text_start = 0;  // The bytes of the page's content that are `text` or `snippet`.
  std::int64_t text_size = 0;
  std::int64_t number = 0;  // As in ExtractedObject; for a file, its size.
  std::int64_t done = 0;
  std::int64_t to_file = 0;
  std::int64_t as_template = 0;
  std::int64_t traits = 0;    // Of a link: a LinkTrait in each bit.
  std::int64_t name_key = 0;  // LinkKey of what a link names.
  Id target = 0;              // The file that a link reaches, or 0.
  std::int64_t modified = 0;  // Milliseconds since 1970.
  std::int64_t created = 0;
  std::int64_t writable = 0;
  std::string name;
  // A task's, which saves reading its page for every list of tasks. For a link, its `place`.
  std::string text;
  std::string label;       // As in ExtractedObject; for a page, its ending.
  std::string tags;        // By EncodeTags.
  std::string all_tags;    // Of a page, likewise.
  std::string attributes;  // By EncodeAttributes.
};

// Exactly one of the member pointers is set.
struct Column {
  std::string_view name;
  std::int64_t Record::*integer = nullptr;
  std::string Record::*text = nullptr;
  std::string Record::*blob = nullptr;
};

struct KindTable {
  Kind kind;
  std::string_view kind_name;  // As a query's source.
  std::string_view table;
  std::span<const Column> columns;  // The first is `id`.
  std::string_view condition;       // Which of the table's rows, as `o`, are of the kind; or empty.

  bool Has(std::string_view column) const;
  bool is_file() const { return kind == Kind::kPage || kind == Kind::kAttachment; }
};

std::span<const KindTable> KindTables();  // In the order of Kind.
const KindTable& TableOf(Kind kind);
const KindTable* TableNamed(std::string_view kind_name);

// "SELECT o.id, o.pos, ...": the columns that ReadRecord expects.
const std::string& SelectRecord(Kind kind);
Record ReadRecord(Kind kind, const Statement& row);
std::optional<Record> FindRecord(Database& database, Kind kind, Id id);

void CreateTables(Database& database);
// Apart from the tables, since a first build is quicker if it sorts each index once, at the end.
void CreateIndexes(Database& database);

// The one row of the table `state`.
struct IndexState {
  std::int64_t identity = 0;  // A hash of the vault's path and the limits. Another needs a rebuild.
  std::int64_t rules = 0;     // A hash of what is ignored and followed. Others need a refresh.
  std::int64_t stamps = 0;    // A hash of what the last scan saw. The same again needs nothing.
  std::int64_t contents = 0;  // A hash of all that queries can see.
  std::int64_t pages = 0;
  std::int64_t attachments = 0;
  bool has_full_text = false;

  bool operator==(const IndexState&) const = default;
};

IndexState ReadState(Database& database);
void WriteState(Database& database, const IndexState& state);

}  // namespace vaultq::index
