// Which pages each source of FROM has: as a test of one page, and as a look-up of at least those.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/dialects/dataview/pages/pages.h"

namespace vaultq::engine::dataview {

class Sources {
 public:
  explicit Sources(Session& session);

  bool IsInFolder(const Page& page, const std::string& path);
  static bool HasTag(const Page& page, std::string_view tag);
  bool LinksTo(const Page& page, const Value::Link& link);
  bool IsLinkedFrom(const Page& page, const Value::Link& link);

  // Nothing where all pages must be read.
  static std::optional<index::Lookup> InFolder(const std::string& path);
  static index::Lookup WithTag(std::string_view tag);
  index::Lookup LinkingTo(const Value::Link& link);
  std::optional<index::Lookup> LinkedFrom(const Value::Link& link);

 private:
  const std::set<std::string>& OutlinkPaths(const Value::Link& link);

  Pages& pages_;
  std::unordered_map<std::string, bool> is_folder_;
  std::unordered_map<const Page*, std::set<std::string>> outlink_paths_;
};

Sources& SourcesOf(const Context& context);

// All records of the files that have an entry under `key` within `bounds`.
index::Lookup FilesWith(std::string_view key, index::Bounds bounds);
// Likewise with one of these texts; nothing if they are too many.
std::optional<index::Lookup> FilesWithOneOf(std::string_view key,
                                            const std::set<std::string>& texts);

}  // namespace vaultq::engine::dataview
