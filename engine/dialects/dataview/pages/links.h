// What links reach, and what reaches a file. It remembers its answers for one run.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "index/links/resolver.h"
#include "index/views/view_reader.h"
#include "vaultq/value.h"

namespace vaultq::engine {
class Session;
}

namespace vaultq::engine::dataview {

struct File {
  index::Id id = 0;
  std::string path;  // With its ending.
  bool is_page = false;
  std::int64_t size = 0;
  std::int64_t created = 0;  // In milliseconds since 1970.
  std::int64_t modified = 0;
};

// A link to a file, or to that place in it.
Value FileLink(std::string_view path, std::string_view subpath = {});

class Links {
 public:
  explicit Links(Session& session) : session_(session) {}

  // Opened when first asked for, since most expressions need none.
  const index::ViewReader& view();

  const File& FileOf(index::Id id);
  // The current page; null if there is none.
  const File* Current();

  // The file that `path` reaches from the page at `from`, or else from the current one; or null.
  const File* Reach(std::string_view path, std::string_view from);
  const File* Reach(const std::string& path);
  // That file's path, or else `path`.
  const std::string& Resolved(const std::string& path);

  // A stored value of the page at `from` as this run sees it: with its links resolved, and its
  // local dates in the local zone.
  Value Loaded(const Value& stored, std::string_view from);

  // The pages, in order, that have an outlink whose path is `path` once it is resolved.
  const std::vector<index::Id>& PagesLinkingTo(const std::string& path);

 private:
  using PagesByPath = std::map<std::string, std::vector<index::Id>>;

  Session& session_;
  std::optional<index::ViewReader> view_;
  std::optional<index::LinkResolver> resolver_;
  std::unordered_map<index::Id, File> files_;
  const File* current_ = nullptr;
  std::unordered_map<std::string, const File*> reached_;  // From `current_`.
  // By LinkStem, so that many files of one name share one pass over the links to them.
  std::unordered_map<std::string, PagesByPath> linking_;
};

}  // namespace vaultq::engine::dataview
