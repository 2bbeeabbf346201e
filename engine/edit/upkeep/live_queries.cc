#include "engine/edit/upkeep/live_queries.h"

#include <algorithm>

#include "engine/edit/upkeep/kept_queries.h"
#include "engine/render/live_blocks.h"
#include "index/extract/frontmatter.h"

namespace vaultq::edit {
namespace {

// How the language of a fence, or the text of a code span, starts if it is a live block.
constexpr std::string_view kStarts[] = {"query", "template", "dataview", "tasks",
                                        "base",  "=",        "$="};

}  // namespace

bool MayHoldQueries(std::string_view text) {
  for (std::size_t at = 0; (at = text.find_first_of("`~", at)) != text.npos;) {
    at = std::min(text.find_first_not_of("`~ \t", at), text.size());
    const std::string_view rest = text.substr(at);
    if (std::ranges::any_of(kStarts, [rest](auto start) { return rest.starts_with(start); }))
      return true;
  }
  return MayKeepQueries(text);
}

std::vector<Span> FindQueryTexts(std::string_view text, const Limits& limits) {
  std::vector<Span> spans;
  for (const Kept& kept : FindKept(text, limits)) spans.push_back(kept.query);
  for (const index::PagePart& part :
       index::FindPageParts(text, index::FindFrontmatter(text).body, limits)) {
    if (engine::KindOfBlock(part) != engine::BlockKind::kNone) spans.push_back(part.span);
  }
  return spans;
}

}  // namespace vaultq::edit
