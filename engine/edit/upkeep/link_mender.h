// Rewrites the links of one file that a move would lead astray, and proves the result.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/edit/text/edits.h"
#include "engine/edit/upkeep/names_after.h"
#include "vaultq/limits.h"

namespace vaultq::edit {

// It knows no rule of how links are read or resolved: it asks the index's own code, about the text
// as it is and as it would be.
class LinkMender {
 public:
  LinkMender(index::Database& database, NamesAfter& after, const Limits& limits)
      : database_(database), before_(&database), after_(after), limits_(limits) {}

  // The edits to `text`, which is that of the page or canvas `file`, after which each of its links
  // that reached something reaches the same. Throws, naming a link, if there are none such.
  Edits Mend(index::Id file, std::string_view text);

  // How many links so far reached their page by a name that it will have only as an alias.
  std::size_t left_to_aliases() const { return left_to_aliases_; }

 private:
  using Link = index::ExtractedObject;

  // A file's text under one path.
  struct Reading {
    std::string path;
    std::string name;
    std::vector<Link> links;
    std::size_t warnings = 0;
  };

  struct Target {
    index::Id file = 0;
    std::string place;
  };

  Reading Read(std::string path, std::string_view text) const;
  bool Holds(const Link& link, const Reading& reading, const Target& target);
  std::optional<std::string> Respell(const Link& link, std::string_view text, const Reading& moved,
                                     const Target& target);

  index::Database& database_;
  index::LinkResolver before_;
  NamesAfter& after_;
  const Limits& limits_;
  std::size_t left_to_aliases_ = 0;
};

}  // namespace vaultq::edit
