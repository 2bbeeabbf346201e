// Which file a link reaches.
//
// Every rule of resolution matches a name or alias that has the link's last segment, ignoring case.
// So a hash of that segment, the link's key, both finds its candidates and, when a name comes or
// goes, finds the only links whose target can have changed.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "index/store/schema.h"

namespace vaultq::index {

std::int64_t LinkKey(std::string_view name);

// Something that a link can name: a row of the table `link_name`.
struct LinkName {
  Id id = 0;  // The file's for its own name; an alias has one of the ids after that.
  std::string name;
  bool is_page = false;
};

enum class Aliases { kFollow, kIgnore };

class LinkResolver {
 public:
  // Reads the table as it needs to. With no database, it knows only what it is given.
  explicit LinkResolver(Database* database) : database_(database) {}

  // The caller changes the table, but only after it has told the resolver.
  void Add(LinkName name);
  void Remove(std::int64_t key, Id file);

  // The file that `name`, written on the page `from`, reaches; 0 if there is none.
  Id Resolve(std::string_view name, std::int64_t key, std::string_view from,
             Aliases aliases = Aliases::kFollow);

 private:
  using Lookup = std::unordered_map<std::string, const LinkName*>;
  struct Lookups {
    Lookup exact, suffix, alias;
  };
  struct Candidates {
    std::vector<LinkName> names;
    std::unique_ptr<std::array<Lookups, 2>> lookups;  // As written and case-folded; made on demand.
  };

  Candidates& CandidatesOf(std::int64_t key);
  static void MakeLookups(Candidates& candidates);

  Database* database_;
  std::unordered_map<std::int64_t, Candidates> by_key_;
};

}  // namespace vaultq::index
