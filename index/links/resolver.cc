#include "index/links/resolver.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "index/scan/file_names.h"
#include "index/support/hash.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

bool IsAlias(const LinkName& name) { return name.id != FileOf(name.id); }

// Among the names that one rule matches: pages first, then the shortest, then the first by name.
auto Rank(const LinkName* name) {
  return std::tuple(!name->is_page, IsAlias(*name) ? 0 : CountCodePoints(name->name), name->id);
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
      found->second.names[row.Integer(0)] = {row.Integer(0), std::string(row.Bytes(1)),
                                             row.Integer(2) != 0};
    }
  }
  return found->second;
}

void LinkResolver::NoteChange(Candidates& candidates) {
  candidates.is_unsettled |= candidates.lookups != nullptr;
  candidates.lookups.reset();
}

void LinkResolver::Add(LinkName name) {
  Candidates& candidates = CandidatesOf(LinkKey(name.name));
  const auto [entry, is_new] = candidates.names.try_emplace(name.id);
  if (!is_new) return;
  entry->second = std::move(name);
  NoteChange(candidates);
}

void LinkResolver::Remove(std::int64_t key, Id name) {
  Candidates& candidates = CandidatesOf(key);
  if (candidates.names.erase(name) > 0) NoteChange(candidates);
}

bool LinkResolver::IsUnsettled(std::int64_t key) const {
  const auto found = by_key_.find(key);
  return found != by_key_.end() && found->second.is_unsettled;
}

void LinkResolver::MakeLookups(Candidates& candidates) {
  std::vector<const LinkName*> ranked;
  for (const auto& [id, name] : candidates.names) ranked.push_back(&name);
  std::ranges::sort(ranked, {}, Rank);
  candidates.lookups = std::make_unique<std::array<Lookups, 2>>();
  for (const bool fold : {false, true}) {
    Lookups& lookups = candidates.lookups->at(fold);
    for (const LinkName* next : ranked) {
      const LinkName& candidate = *next;
      const std::string name = fold ? FoldCase(candidate.name) : candidate.name;
      (IsAlias(candidate) ? lookups.alias : lookups.exact).try_emplace(name, &candidate);
      if (IsAlias(candidate)) continue;
      for (std::size_t start = 0; (start = name.find('/', start) + 1) != 0;) {
        lookups.suffix.try_emplace(name.substr(start), &candidate);
      }
    }
  }
}

const LinkName* LinkResolver::Find(std::string_view name, std::int64_t key, std::string_view from,
                                   Aliases aliases) {
  Candidates& candidates = CandidatesOf(key);
  if (candidates.names.empty()) return nullptr;
  // Nearly every link is the name, or the end of the name, of its only candidate.
  if (const LinkName& only = candidates.names.begin()->second; candidates.names.size() == 1) {
    if (IsAlias(only) ? aliases == Aliases::kFollow && only.name == name
                      : only.name == name || LastSegment(only.name) == name)
      return &only;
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
    if (match != nullptr) return match;
  }
  return nullptr;
}

Id LinkResolver::Resolve(std::string_view name, std::int64_t key, std::string_view from,
                         Aliases aliases) {
  const LinkName* match = Find(name, key, from, aliases);
  return match == nullptr ? 0 : FileOf(match->id);
}

ReachedFile LinkResolver::Reach(const WrittenLink& link, std::string_view from) {
  // A Markdown link that reaches nothing from its page's folder is tried as a wiki link.
  const auto find = [&](std::string_view name, std::int64_t key) {
    const LinkName* match = Find(name, key, from);
    if (match != nullptr || (link.traits & kBelowFolder) == 0) return match;
    return Find(name.substr(std::min(FolderOf(from).size() + 1, name.size())), key, from);
  };
  const LinkName* whole = link.whole.empty() ? nullptr : find(link.whole, LinkKey(link.whole));
  const LinkName* match = whole != nullptr ? whole : find(link.name, link.key);
  if (match == nullptr) return {};
  return {FileOf(match->id), match->is_page, whole != nullptr};
}

}  // namespace vaultq::index
