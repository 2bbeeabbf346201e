#include "index/links/resolver.h"

#include <algorithm>
#include <tuple>

#include "index/scan/file_names.h"
#include "index/support/hash.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

bool IsAlias(const LinkName& name) { return name.id != FileOf(name.id); }

// Among the names that one rule matches: pages first, then the shortest, then the first by name.
auto Rank(const LinkName& name) {
  return std::tuple(!name.is_page, IsAlias(name) ? 0 : CountCodePoints(name.name), name.id);
}

}  // namespace

// Four bytes keep the links' index small, and a collision only adds a candidate.
std::int64_t LinkKey(std::string_view name) {
  return static_cast<std::int32_t>(Hash(FoldCase(LastSegment(name))));
}

LinkResolver::Candidates& LinkResolver::CandidatesOf(std::int64_t key) {
  const auto [found, is_new] = by_key_.try_emplace(key);
  if (is_new && database_ != nullptr) {
    Statement row =
        database_->Prepare("SELECT id, name, is_page FROM link_name WHERE name_key = ?", key);
    while (row.Step()) {
      found->second.names.push_back(
          {row.Integer(0), std::string(row.Bytes(1)), row.Integer(2) != 0});
    }
  }
  return found->second;
}

void LinkResolver::Add(LinkName name) {
  Candidates& candidates = CandidatesOf(LinkKey(name.name));
  candidates.names.push_back(std::move(name));
  candidates.lookups.reset();
}

void LinkResolver::Remove(std::int64_t key, Id file) {
  Candidates& candidates = CandidatesOf(key);
  std::erase_if(candidates.names, [file](const LinkName& name) { return FileOf(name.id) == file; });
  candidates.lookups.reset();
}

void LinkResolver::MakeLookups(Candidates& candidates) {
  std::ranges::sort(candidates.names, {}, Rank);
  candidates.lookups = std::make_unique<std::array<Lookups, 2>>();
  for (const bool fold : {false, true}) {
    Lookups& lookups = candidates.lookups->at(fold);
    for (const LinkName& candidate : candidates.names) {
      const std::string name = fold ? FoldCase(candidate.name) : candidate.name;
      (IsAlias(candidate) ? lookups.alias : lookups.exact).try_emplace(name, &candidate);
      if (IsAlias(candidate)) continue;
      for (std::size_t start = 0; (start = name.find('/', start) + 1) != 0;) {
        lookups.suffix.try_emplace(name.substr(start), &candidate);
      }
    }
  }
}

Id LinkResolver::Resolve(std::string_view name, std::int64_t key, std::string_view from,
                         Aliases aliases) {
  Candidates& candidates = CandidatesOf(key);
  if (candidates.names.empty()) return 0;
  // Nearly every link is the name, or the end of the name, of its only candidate.
  if (const LinkName& only = candidates.names.front(); candidates.names.size() == 1) {
    if (IsAlias(only) ? aliases == Aliases::kFollow && only.name == name
                      : only.name == name || LastSegment(only.name) == name)
      return FileOf(only.id);
  }
  if (!candidates.lookups) MakeLookups(candidates);

  const std::optional<std::string> relative = SimplifyPath(JoinPath(FolderOf(from), name));
  for (const bool fold : {false, true}) {
    const Lookups& lookups = candidates.lookups->at(fold);
    const auto find = [fold](const Lookup& lookup, std::string_view text) {
      const auto found = lookup.find(fold ? FoldCase(text) : std::string(text));
      return found == lookup.end() ? nullptr : found->second;
    };
    const LinkName* match = find(lookups.exact, name.substr(name.starts_with('/') ? 1 : 0));
    if (match == nullptr && relative) match = find(lookups.exact, *relative);
    if (match == nullptr) match = find(lookups.suffix, name);
    if (match == nullptr && aliases == Aliases::kFollow) match = find(lookups.alias, name);
    if (match != nullptr) return FileOf(match->id);
  }
  return 0;
}

}  // namespace vaultq::index
