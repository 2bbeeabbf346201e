#include "index/store/schema.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace vaultq::index {
namespace {

constexpr Column kId{"id", &Record::id};
constexpr Column kPos{"pos", &Record::pos};
constexpr Column kLine{"line", &Record::line};
constexpr Column kSection{"section", &Record::section};
constexpr Column kParent{"parent", &Record::parent};
constexpr Column kTextStart{"text_start", &Record::text_start};
constexpr Column kTextSize{"text_size", &Record::text_size};
constexpr Column kSize{"size", &Record::number};
constexpr Column kModified{"modified", &Record::modified};
constexpr Column kCreated{"created", &Record::created};
constexpr Column kWritable{"writable", &Record::writable};
constexpr Column kName{.name = "name", .text = &Record::name};
constexpr Column kText{.name = "text", .text = &Record::text};
constexpr Column kState{.name = "state", .text = &Record::label};
constexpr Column kAlias{.name = "alias", .text = &Record::label};
constexpr Column kTags{.name = "tags", .blob = &Record::tags};
constexpr Column kAttributes{.name = "attributes", .blob = &Record::attributes};

constexpr std::array kPage = {kId,
                              kName,
                              Column{.name = "ending", .text = &Record::label},
                              kSize,
                              kModified,
                              kCreated,
                              kWritable,
                              kTags,
                              kAttributes,
                              Column{.name = "all_tags", .blob = &Record::all_tags}};
constexpr std::array kTask = {kId,         Column{"done", &Record::done},
                              kAttributes, kTags,
                              kState,      kPos,
                              kLine,       kSection,
                              kParent,     kName,
                              kText};
constexpr std::array kTaskState = {kId,      kPos,   kLine,
                                   kSection, kState, Column{"count", &Record::number}};
constexpr std::array kItem = {kId,      kAttributes, kTags,      kPos,      kLine,
                              kSection, kParent,     kTextStart, kTextSize, kName};
constexpr std::array kParagraph = {kId,   kAttributes, kTags,      kPos,
                                   kLine, kSection,    kTextStart, kTextSize};
constexpr std::array kHeader = {
    kId, kAttributes, kTags, kPos, kLine, kSection, Column{"level", &Record::number}, kName};
constexpr std::array kTableRow = {
    kId, kAttributes, kTags, kPos, kLine, kSection, Column{"table_pos", &Record::number}};
constexpr std::array kData = {kId, kAttributes, kTags, kPos, kLine, kSection, kName};
constexpr std::array kLink = {kId,
                              Column{"target", &Record::target},
                              Column{"name_key", &Record::name_key},
                              Column{"to_file", &Record::to_file},
                              Column{"as_template", &Record::as_template},
                              Column{"traits", &Record::traits},
                              kPos,
                              kLine,
                              kSection,
                              kTextStart,
                              kTextSize,
                              kName,
                              kAlias,
                              Column{.name = "place", .text = &Record::text}};
constexpr std::array kExternalLink = {kId, kPos, kLine, kSection, kName, kAlias};
constexpr std::array kAnchor = {kId, kPos, kLine, kSection, kName};
constexpr std::array kTag = {kId, kLine, kSection, kName,
                             Column{.name = "used_on", .text = &Record::label}};
constexpr std::array kAttachment = {kId, kName, kSize, kModified, kCreated, kWritable};

constexpr std::array<KindTable, kKindCount> kTables = {{
    {Kind::kPage, "page", "page", kPage},
    {Kind::kTask, "task", "task", kTask},
    {Kind::kTaskState, "taskstate", "taskstate", kTaskState},
    {Kind::kItem, "item", "item", kItem},
    {Kind::kParagraph, "paragraph", "paragraph", kParagraph},
    {Kind::kHeader, "header", "header", kHeader},
    {Kind::kTable, "table", "table_row", kTableRow},
    {Kind::kData, "data", "data", kData},
    {Kind::kLink, "link", "link", kLink},
    {Kind::kAnchor, "anchor", "anchor", kAnchor},
    {Kind::kTag, "tag", "tag", kTag},
    {Kind::kAttachment, "attachment", "attachment", kAttachment},
    {Kind::kAspiringPage, "aspiring-page", "link", kLink,
     "o.target = 0 AND NOT o.to_file AND o.name NOT GLOB '!*' AND NOT instr(o.name, '{{')"},
    {Kind::kExternalLink, "external-link", "external_link", kExternalLink},
}};

constexpr std::string_view kOtherTables = R"(
CREATE TABLE state(identity, rules, stamps, contents, pages, attachments, has_full_text);
INSERT INTO state VALUES (0, 0, 0, 0, 0, 0, 0);
CREATE TABLE file(id INTEGER PRIMARY KEY, path BLOB, stamp INTEGER, hash INTEGER, times INTEGER);
CREATE TABLE content(id INTEGER PRIMARY KEY, body TEXT);
CREATE TABLE link_name(id INTEGER PRIMARY KEY, name_key INTEGER, name TEXT, is_page INTEGER);
CREATE TABLE whole_name(id INTEGER PRIMARY KEY, name_key INTEGER, name TEXT);
CREATE TABLE warning(id INTEGER PRIMARY KEY, file TEXT, line, code, message, hint, kind);
CREATE TABLE attribute_key(id INTEGER PRIMARY KEY, path TEXT, kind INTEGER, UNIQUE (path, kind));
CREATE TABLE attribute(key INTEGER, value, object INTEGER, PRIMARY KEY (key, value, object))
  WITHOUT ROWID;
)";

struct Queries {
  std::string select;
  std::string find;
};

const Queries& QueriesOf(Kind kind) {
  static const auto kQueries = [] {
    std::array<Queries, kTables.size()> all;
    for (const KindTable& table : kTables) {
      auto& [select, find] = all.at(static_cast<std::size_t>(table.kind));
      for (const Column& column : table.columns) {
        select.append(select.empty() ? "SELECT o." : ", o.").append(column.name);
      }
      find = fmt::format("{} FROM {} o WHERE o.id = ?", select, table.table);
    }
    return all;
  }();
  return kQueries.at(static_cast<std::size_t>(kind));
}

}  // namespace

bool KindTable::Has(std::string_view column) const {
  return std::ranges::find(columns, column, &Column::name) != columns.end();
}

std::span<const KindTable> KindTables() { return kTables; }
const KindTable& TableOf(Kind kind) { return kTables.at(static_cast<std::size_t>(kind)); }

const KindTable* TableNamed(std::string_view kind_name) {
  const auto* found = std::ranges::find(kTables, kind_name, &KindTable::kind_name);
  return found == kTables.end() ? nullptr : found;
}

const std::string& SelectRecord(Kind kind) { return QueriesOf(kind).select; }

Record ReadRecord(Kind kind, const Statement& row) {
  Record record;
  int number = 0;
  for (const Column& column : TableOf(kind).columns) {
    if (column.integer != nullptr) {
      record.*column.integer = row.Integer(number++);
    } else {
      record.*(column.text != nullptr ? column.text : column.blob) = row.Bytes(number++);
    }
  }
  return record;
}

std::optional<Record> FindRecord(Database& database, Kind kind, Id id) {
  Statement row = database.Prepare(QueriesOf(kind).find, id);
  return row.Step() ? std::optional(ReadRecord(kind, row)) : std::nullopt;
}

void CreateTables(Database& database) {
  std::string sql = fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}",
                                kApplicationId, kFormatVersion, kOtherTables);
  for (const KindTable& table : kTables) {
    if (!table.condition.empty()) continue;
    // Other columns have no type, and so no affinity that could turn "5" into 5. Integers need
    // theirs, or SQLite will not use an index on one to compare it with an id.
    sql += fmt::format("CREATE TABLE {}(id INTEGER PRIMARY KEY", table.table);
    for (const Column& column : table.columns.subspan(1)) {
      sql.append(", ").append(column.name).append(column.integer != nullptr ? " INTEGER" : "");
    }
    sql += ");";
  }
  database.RunScript(sql);
}

void CreateIndexes(Database& database) {
  database.RunScript(R"(
CREATE UNIQUE INDEX page_by_name ON page(name);
CREATE UNIQUE INDEX attachment_by_name ON attachment(name);
CREATE INDEX open_task ON task(done) WHERE done = 0;
CREATE INDEX link_by_target ON link(target);
CREATE INDEX link_by_key ON link(name_key);
CREATE INDEX whole_name_by_key ON whole_name(name_key);
CREATE INDEX link_name_by_key ON link_name(name_key);
)");
}

IndexState ReadState(Database& database) {
  Statement row = database.Prepare("SELECT * FROM state");
  row.Step();
  return {row.Integer(0), row.Integer(1), row.Integer(2),     row.Integer(3),
          row.Integer(4), row.Integer(5), row.Integer(6) != 0};
}

void WriteState(Database& database, const IndexState& state) {
  database.Run(
      "REPLACE INTO state(rowid, identity, rules, stamps, contents, pages, attachments, "
      "has_full_text) VALUES (1, ?, ?, ?, ?, ?, ?, ?)",
      state.identity, state.rules, state.stamps, state.contents, state.pages, state.attachments,
      int{state.has_full_text});
}

}  // namespace vaultq::index
