// Which file a link reaches.
//
// Every rule of resolution matches a name or alias that has the link's last segment, ignoring case.
// So a hash of that segment, the link's key, both finds its candidates and, when a name comes or
// goes, finds the only links whose target can have changed.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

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

// A link as the resolver needs it. The members are as in ExtractedObject.
struct WrittenLink {
  std::string_view name;
  std::int64_t key = 0;  // Of `name`.
  std::string_view whole;
  std::int64_t traits = 0;
};

struct ReachedFile {
  Id id = 0;
  bool is_page = false;
  bool by_whole_name = false;
};

class LinkResolver {
 public:
  // Reads the table as it needs to. With no database, it knows only what it is given.
  explicit LinkResolver(Database* database) : database_(database) {}

  // The caller changes the table, but only after it has told the resolver.
  void Add(LinkName name);
  void Remove(std::int64_t key, Id name);
  // Whether the names under `key` have changed between two look-ups. Each further such round would
  // cost a pass over them all, so a caller that can should wait until they are settled.
  bool IsUnsettled(std::int64_t key) const;

  // The file that `name`, written on the page `from`, reaches; 0 if there is none.
  Id Resolve(std::string_view name, std::int64_t key, std::string_view from,
             Aliases aliases = Aliases::kFollow);
  // That, with what the form of a link adds to the rules.
  ReachedFile Reach(const WrittenLink& link, std::string_view from);
  ReachedFile Reach(const ExtractedObject& link, std::string_view from) {
    return Reach({link.name, LinkKey(link.name), link.whole, link.traits}, from);
  }

 private:
  using Lookup = std::unordered_map<std::string, const LinkName*>;
  struct Lookups {
    Lookup exact, suffix, alias;
  };
  struct Candidates {
    std::map<Id, LinkName> names;
    bool is_unsettled = false;
    std::unique_ptr<std::array<Lookups, 2>> lookups;  // As written and case-folded; made on demand.
  };

  Candidates& CandidatesOf(std::int64_t key);
  const LinkName* Find(std::string_view name, std::int64_t key, std::string_view from,
                       Aliases aliases = Aliases::kFollow);
  static void NoteChange(Candidates& candidates);
  static void MakeLookups(Candidates& candidates);

  Database* database_;
  std::unordered_map<std::int64_t, Candidates> by_key_;
};

}  // namespace vaultq::index
