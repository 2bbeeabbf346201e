// What one state of the index holds, as far as planning and warnings need to know.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "index/query/attribute_keys.h"
#include "index/store/schema.h"
#include "vaultq/inspect.h"

namespace vaultq::engine {

using index::AttributeKey;

class Catalog {
 public:
  explicit Catalog(index::Database& database) : database_(database) {}

  // Null if no object of the kind has an entry at `path`.
  const AttributeKey* Key(index::Kind kind, std::string_view path);
  // Whether a note defines the attribute `name` on some object of the kind.
  bool IsDefined(index::Kind kind, std::string_view name);
  // That, or it is built in.
  bool Has(index::Kind kind, std::string_view name);

  // The kinds that a source has objects of: the one it names, or those that carry the tag.
  const std::vector<index::Kind>& KindsOf(const std::string& source);

  std::vector<SourceInfo> Sources();
  std::vector<std::string> AttributeNames(index::Kind kind);

 private:
  index::Database& database_;
  std::map<index::Kind, std::map<std::string, std::optional<AttributeKey>, std::less<>>> keys_;
  std::map<std::string, std::vector<index::Kind>> kinds_;
};

}  // namespace vaultq::engine
