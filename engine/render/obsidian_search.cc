#include "engine/render/obsidian_search.h"

#include <algorithm>
#include <array>

#include "index/platform/files.h"
#include "index/scan/file_names.h"
#include "index/text/lines.h"

namespace vaultq::engine {
namespace {

bool StartsWithOperator(std::string_view word) {
  constexpr std::array<std::string_view, 12> kOperators = {
      "block:", "content:", "file:", "ignore-case:", "line:",      "match-case:",
      "path:",  "section:", "tag:",  "task:",        "task-done:", "task-todo:"};
  word.remove_prefix(std::min(word.find_first_not_of("-("), word.size()));
  return std::ranges::any_of(kOperators,
                             [word](std::string_view name) { return word.starts_with(name); });
}

}  // namespace

bool IsObsidianSearch(Session& session, std::string_view body) {
  const std::string& root = session.state().index.root();
  if (root.empty() || !index::StatusOf(index::JoinPath(root, ".obsidian"), true)) return false;
  std::vector<std::string_view> words;
  for (std::size_t at = 0; (at = index::SkipBytes(body, at, index::IsWhite)) < body.size();) {
    words.push_back(body.substr(at, body.find_first_of(" \t\n", at) - at));
    at += words.back().size();
  }
  if (words.empty() || std::ranges::any_of(words, StartsWithOperator)) return true;
  // Otherwise it is plain words, unless it starts as a query of ours does.
  const bool has_clause = words.size() > 1 && (words[1] == "where" || words[1] == "select");
  return !has_clause && session.reading().catalog.KindsOf(std::string(words[0])).empty();
}

}  // namespace vaultq::engine
