#include "engine/query/objects/catalog.h"

#include <fmt/core.h>

#include <cmath>

#include "engine/query/objects/builtins.h"
#include "index/store/attribute_index.h"

namespace vaultq::engine {

namespace {

using index::Kind;

// Its name was free to be a tag in an earlier release, and in a vault with that tag it still is.
bool YieldsToTag(Kind kind) { return kind == Kind::kExternalLink; }

}  // namespace

const AttributeKey* Catalog::Key(Kind kind, std::string_view path) {
  auto& keys = keys_[kind];
  auto known = keys.find(path);
  if (known == keys.end()) {
    std::optional<AttributeKey> key;
    if (const auto id = index::FindAttributeKey(database_, kind, path)) {
      const auto has = [&](auto low, auto high) {
        return database_
            .SelectInteger("SELECT 1 FROM attribute WHERE key = ? AND value BETWEEN ? AND ?", *id,
                           low, high)
            .has_value();
      };
      const index::Blob map = index::BlobOf(index::Marker::kMap);
      const index::Blob other = index::BlobOf(index::Marker::kOther);
      key = {*id, has(-HUGE_VAL, HUGE_VAL), has(std::string_view(), index::Blob()), has(map, map),
             has(other, other)};
    }
    known = keys.emplace(path, key).first;
  }
  return known->second ? &*known->second : nullptr;
}

bool Catalog::IsDefined(Kind kind, std::string_view name) {
  return name != index::kTagsPath && index::TableOf(kind).Has("attributes") &&
         Key(kind, index::RootPath(name)) != nullptr;
}

bool Catalog::Has(Kind kind, std::string_view name) {
  return FindBuiltin(kind, name) != nullptr || IsDefined(kind, name);
}

const std::vector<Kind>& Catalog::KindsOf(const std::string& source) {
  if (const auto known = kinds_.find(source); known != kinds_.end()) return known->second;
  const index::KindTable* table = index::TableNamed(source);
  if (table != nullptr && !YieldsToTag(table->kind)) return kinds_[source] = {table->kind};
  std::vector<Kind> kinds;
  for (index::Statement row = database_.Prepare(
           "SELECT kind FROM attribute_key k WHERE path = ?"
           " AND EXISTS (SELECT 1 FROM attribute WHERE key = k.id AND value = ?) ORDER BY kind",
           index::kTagsPath, source);
       row.Step();) {
    kinds.push_back(static_cast<Kind>(row.Integer(0)));
  }
  if (table != nullptr && kinds.empty()) kinds = {table->kind};
  return kinds_[source] = std::move(kinds);
}

std::vector<SourceInfo> Catalog::Sources() {
  std::vector<SourceInfo> sources;
  for (const index::KindTable& table : index::KindTables()) {
    if (KindsOf(std::string(table.kind_name))[0] != table.kind) continue;
    const std::string_view condition = table.kind == Kind::kData ? "o.name = 'data'"
                                       : table.condition.empty() ? "1"
                                                                 : table.condition;
    const auto count = database_.SelectInteger(
        fmt::format("SELECT count(*) FROM {} o WHERE {}", table.table, condition));
    sources.push_back(
        {std::string(table.kind_name), true, static_cast<std::size_t>(count.value_or(0))});
  }
  for (index::Statement row = database_.Prepare(
           "SELECT value, count(*) FROM attribute"
           " WHERE key IN (SELECT id FROM attribute_key WHERE path = ?) GROUP BY value",
           index::kTagsPath);
       row.Step();) {
    const index::KindTable* table = index::TableNamed(row.Bytes(0));
    if (table != nullptr && !YieldsToTag(table->kind)) continue;
    sources.push_back({std::string(row.Bytes(0)), false, static_cast<std::size_t>(row.Integer(1))});
  }
  return sources;
}

std::vector<std::string> Catalog::AttributeNames(Kind kind) {
  std::vector<std::string> names;
  for (const BuiltinAttribute* builtin : BuiltinsOf(kind)) names.emplace_back(builtin->name);
  for (index::Statement row =
           database_.Prepare("SELECT path FROM attribute_key k WHERE kind = ?"
                             " AND EXISTS (SELECT 1 FROM attribute WHERE key = k.id) ORDER BY path",
                             static_cast<int>(kind));
       row.Step();) {
    if (auto name = index::NameOfRootPath(row.Bytes(0))) names.push_back(std::move(*name));
  }
  return names;
}

}  // namespace vaultq::engine
