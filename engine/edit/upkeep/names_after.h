// The names that a vault's files would have after a move, and what links would reach then.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/edit/write/bounds.h"
#include "index/links/resolver.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// All ids are those that the files have now.
class NamesAfter {
 public:
  // Throws if a file would drop out of the index: by another's name, or by being excluded.
  NamesAfter(index::Database& database, const Bounds& bounds, const Move& move);

  bool Moves(index::Id file) const { return moved_.contains(file); }
  // Whether the file's name ends as `name` does, and will not.
  bool DropsName(index::Id file, std::string_view name) const;
  // In NFC, with a page's ending.
  std::string PathOf(index::Id file) const;

  // The files with a link that might reach something else afterwards.
  std::set<index::Id> FilesToLookAt() const;

  // What `link` would reach from the file named `from`. The id is 0 for nothing that is indexed
  // now.
  index::ReachedFile Reach(const index::ExtractedObject& link, std::string_view from);

 private:
  struct File {
    index::Id id = 0;
    std::string name;
    bool is_page = false;
    std::vector<std::string> aliases;
  };

  void Rename(const Bounds& bounds, const Move& move, std::vector<File>& files);
  void Number(std::vector<File> files);

  index::Database& database_;
  std::map<index::Id, std::string> moved_;  // To their new paths.
  std::map<index::Id, std::int64_t> dropped_keys_;
  std::set<std::int64_t> keys_;  // Of the names and aliases that come or go.
  // Ids break ties between names, so the resolver gets new ones, in the new order.
  index::LinkResolver resolver_{nullptr};
  std::vector<index::Id> ids_ = {0};  // By the place of a file in that order, from 1.
};

}  // namespace vaultq::edit
