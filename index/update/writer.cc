#include "index/update/writer.h"

#include <fmt/core.h>

#include "index/store/codec.h"
#include "index/store/warnings.h"

namespace vaultq::index {

Writer::Writer(Database& database, bool is_empty, bool has_full_text)
    : database_(database),
      is_empty_(is_empty),
      resolver_(is_empty ? nullptr : &database),
      attributes_(database),
      files_(database, "file", 5),
      contents_(database, "content", 2),
      link_names_(database, "link_name", 4),
      whole_names_(database, "whole_name", 3) {
  if (has_full_text) full_text_.emplace(database);
  for (const KindTable& table : KindTables()) {
    objects_.emplace_back(database, table.table, table.columns.size());
  }
}

void Writer::Announce(const FileChange& file) {
  resolver_.Add({file.row.id, file.name.name, file.name.is_page});
  if (!is_empty_) stale_keys_.insert(LinkKey(file.name.name));
}

void Writer::Retract(const FileChange& file) {
  resolver_.Remove(LinkKey(file.name.name), file.row.id);
  stale_keys_.insert(LinkKey(file.name.name));
}

void Writer::AddRecord(Kind kind, const Record& record) {
  BulkInsert& insert = objects_[static_cast<std::size_t>(kind)];
  for (const Column& column : TableOf(kind).columns) {
    if (column.integer != nullptr) {
      insert << record.*column.integer;
    } else if (column.text != nullptr) {
      insert << record.*column.text;
    } else {
      insert << Blob{record.*column.blob};
    }
  }
}

void Writer::Add(const FileChange& file, LoadedFile& loaded) {
  const FileRow& row = loaded.row;
  const std::string& name = file.name.name;
  const std::int64_t is_page = file.name.is_page ? 1 : 0;
  files_ << row.id << Blob{row.path} << row.stamp << row.hash << row.times;
  link_names_ << row.id << LinkKey(name) << name << is_page;
  AddRecord(file.name.is_page ? Kind::kPage : Kind::kAttachment, loaded.record);
  if (file.name.is_page) {
    contents_ << row.id << loaded.content;
    if (full_text_) full_text_->Add(row.id, loaded.content);
  }
  Id alias_id = row.id;
  for (const std::string& alias : loaded.aliases) {
    resolver_.Add({++alias_id, alias, true});
    link_names_ << alias_id << LinkKey(alias) << alias << is_page;
    stale_keys_.insert(LinkKey(alias));
  }
  for (auto& [kind, record] : loaded.objects) {
    if (kind == Kind::kLink) {
      const auto whole = loaded.whole_names.find(record.id);
      if (whole != loaded.whole_names.end()) {
        whole_names_ << record.id << LinkKey(whole->second) << whole->second;
        stale_keys_.insert(record.name_key);
      } else if (!resolver_.IsUnsettled(record.name_key)) {
        Target(record, {}, name);  // An unsettled key is a stale one too, and Finish sees to it.
      }
    }
    AddRecord(kind, record);
  }
  for (const AttributeEntry& entry : loaded.entries) attributes_.Add(entry);
  if (!loaded.warnings.empty()) ReplaceWarnings(database_, row.id, loaded.warnings);
}

void Writer::UpdateFileAttributes(const FileChange& file, const LoadedFile& loaded) {
  const FileRow& row = loaded.row;
  if (row.stamp == file.row.stamp && row.times == file.row.times) return;
  database_.Run("UPDATE file SET stamp = ?, times = ? WHERE id = ?", row.stamp, row.times, row.id);
  const Record& record = loaded.record;
  database_.Run(
      fmt::format("UPDATE {} SET size = ?, modified = ?, created = ?, writable = ? WHERE id = ?",
                  file.name.is_page ? "page" : "attachment"),
      record.number, record.modified, record.created, record.writable, row.id);
}

// The entries are worked out again from the rows, which spares the table an index by object.
void Writer::RemoveAttributeEntries(const KindTable& table, Id file) {
  Statement row = database_.Prepare(
      fmt::format("{} FROM {} o WHERE o.id BETWEEN ? AND ?", SelectRecord(table.kind), table.table),
      file, LastIdOf(file));
  std::vector<AttributeEntry> entries;
  while (row.Step()) {
    const Record record = ReadRecord(table.kind, row);
    Map attributes;
    DecodeAttributes(record.attributes, attributes);
    ListAttributeEntries(table.kind, record, attributes, entries);
  }
  for (const AttributeEntry& entry : entries) attributes_.Remove(entry);
}

void Writer::RemoveRows(Id file, bool keeps_name) {
  for (Statement name = database_.Prepare(
           "SELECT id, name_key FROM link_name WHERE id BETWEEN ? AND ?", file, LastIdOf(file));
       name.Step();) {
    if (keeps_name && name.Integer(0) == file) continue;
    resolver_.Remove(name.Integer(1), name.Integer(0));
    stale_keys_.insert(name.Integer(1));
  }
  if (full_text_) full_text_->Remove(file);
  const auto remove_from = [&](std::string_view table) {
    database_.Run(fmt::format("DELETE FROM {} WHERE id BETWEEN ? AND ?", table), file,
                  LastIdOf(file));
  };
  for (const KindTable& table : KindTables()) {
    if (table.Has("attributes")) RemoveAttributeEntries(table, file);
    if (table.condition.empty()) remove_from(table.table);
  }
  for (const std::string_view table : {"file", "content", "link_name", "whole_name", "warning"})
    remove_from(table);
}

void Writer::Remove(Id file) { RemoveRows(file, /*keeps_name=*/false); }

void Writer::Clear(const FileChange& file) {
  resolver_.Add({file.row.id, file.name.name, file.name.is_page});
  RemoveRows(file.row.id, /*keeps_name=*/true);
}

void Writer::Target(Record& link, std::string_view whole, std::string_view from) {
  const ReachedFile file = resolver_.Reach({link.name, link.name_key, whole, link.traits}, from);
  link.target = file.id;
  link.traits =
      (link.traits & ~std::int64_t{kReachesWhole}) | (file.by_whole_name ? kReachesWhole : 0);
  if ((link.traits & kFileUnlessPage) != 0) link.to_file = file.is_page ? 0 : 1;
}

void Writer::RetargetLinks(std::int64_t key) {
  std::vector<Record> corrections;
  for (Statement row = database_.Prepare(
           "SELECT l.id, l.to_file, l.traits, l.name_key, l.target, l.name, w.name, p.name"
           " FROM (SELECT id FROM link WHERE name_key = ?2"
           "  UNION ALL SELECT id FROM whole_name WHERE name_key = ?2) s"
           " CROSS JOIN link l ON l.id = s.id CROSS JOIN link_name p ON p.id = l.id & ?1"
           " LEFT JOIN whole_name w ON w.id = l.id",
           FileOf(-1), key);
       row.Step();) {
    Record link = {.id = row.Integer(0),
                   .to_file = row.Integer(1),
                   .traits = row.Integer(2),
                   .name_key = row.Integer(3),
                   .name = std::string(row.Bytes(5))};
    Target(link, row.Bytes(6), row.Bytes(7));
    if (link.target != row.Integer(4) || link.traits != row.Integer(2) ||
        link.to_file != row.Integer(1))
      corrections.push_back(std::move(link));
  }
  for (const Record& link : corrections) {
    database_.Run("UPDATE link SET target = ?, traits = ?, to_file = ? WHERE id = ?", link.target,
                  link.traits, link.to_file, link.id);
  }
}

void Writer::Finish() {
  for (BulkInsert& insert : objects_) insert.Flush();
  for (BulkInsert* insert : {&files_, &contents_, &link_names_, &whole_names_}) insert->Flush();
  attributes_.Flush();
  if (is_empty_) CreateIndexes(database_);
  for (const std::int64_t key : stale_keys_) RetargetLinks(key);
}

}  // namespace vaultq::index
