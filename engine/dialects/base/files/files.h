// The files of the vault and the links between them, for one run. What every row may ask of the
// same file is worked out once, so that no formula costs the square of the vault unless it says so.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/dialects/base/files/file.h"
#include "engine/language/meaning.h"
#include "index/links/resolver.h"
#include "index/store/schema.h"

namespace vaultq::engine {
class Session;
}

namespace vaultq::engine::base {

class Files {
 public:
  // Opens the vault only when it has to.
  explicit Files(Session& session) : session_(session) {}
  static Files& Of(const Context& context);

  // Null for 0.
  FilePtr Get(index::Id id);
  // With its size and times.
  index::Record Status(const File& file);

  // The file that a link reaches, or that has exactly that path; 0 if there is none.
  index::Id Reach(const Value::Link& link);
  index::Id WithPath(std::string_view path);

  // What two links or files share just if they are equal.
  std::string Identity(const Value& link_or_file);
  // The Identity of each item, if `list` is long and has only links. It is good until the next
  // call.
  const std::unordered_set<std::string>* Identities(const Value& list);

  // The Stem of every link that may reach the same file as one to `name` does, wherever the two
  // are written.
  std::vector<std::string> StemsLike(std::string_view name);

  const Value& Backlinks(const File& file);

 private:
  struct ListOfLinks {
    Value list;  // Keeps its address from being used again.
    std::optional<std::unordered_set<std::string>> identities;
  };

  index::Id Resolve(std::string_view name, std::string_view from);
  // What the files that `lookup` finds link to, each with those of them that do.
  std::unordered_map<index::Id, List> LinksFrom(const index::Lookup& lookup);

  Session& session_;
  std::optional<index::LinkResolver> resolver_;
  std::unordered_map<index::Id, FilePtr> files_;
  std::unordered_map<const List*, ListOfLinks> lists_;
  std::size_t listed_ = 0;  // The items of those.
  std::size_t longest_list_ = 0;
  std::unordered_map<index::Id, Value> backlinks_;
  std::optional<std::unordered_map<index::Id, List>> all_backlinks_;
};

}  // namespace vaultq::engine::base
