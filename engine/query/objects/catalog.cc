#include "engine/query/objects/catalog.h"

#include "engine/query/objects/builtins.h"
#include "index/query/object_scan.h"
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
  if (known == keys.end())
    known = keys.emplace(path, index::DescribeKey(database_, kind, path)).first;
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
  std::vector<Kind> kinds = index::KindsTagged(database_, source);
  if (table != nullptr && kinds.empty()) kinds = {table->kind};
  return kinds_[source] = std::move(kinds);
}

std::vector<SourceInfo> Catalog::Sources() {
  std::vector<SourceInfo> sources;
  for (const index::KindTable& table : index::KindTables()) {
    if (KindsOf(std::string(table.kind_name))[0] != table.kind) continue;
    const index::Sql count = index::ObjectScan(table.kind, table.kind_name).Count();
    sources.push_back({std::string(table.kind_name), true, index::CountOf(database_, count)});
  }
  for (auto& [tag, count] : index::CountTags(database_)) {
    const index::KindTable* table = index::TableNamed(tag);
    if (table == nullptr || YieldsToTag(table->kind))
      sources.push_back({std::move(tag), false, count});
  }
  return sources;
}

std::vector<std::string> Catalog::AttributeNames(Kind kind) {
  std::vector<std::string> names;
  for (const BuiltinAttribute* builtin : BuiltinsOf(kind)) names.emplace_back(builtin->name);
  for (std::string& name : index::DefinedAttributes(database_, kind))
    names.push_back(std::move(name));
  return names;
}

}  // namespace vaultq::engine
