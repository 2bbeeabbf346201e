// Finding the fences of a page that are run.
#include "index/extract/extract.h"
#include "index/extract/frontmatter.h"
#include "index/extract/page_reader.h"
#include "index/text/lines.h"

namespace vaultq::index {

std::vector<LiveBlock> FindLiveBlocks(std::string_view text, const Limits& limits) {
  std::vector<LiveBlock> live;
  PositionCursor cursor(text);
  Warnings reported_when_indexed(text);
  for (Block& block :
       ParseBlocks(text, FindFrontmatter(text).body, limits, reported_when_indexed)) {
    const std::string_view language = FenceLanguage(block, text);
    if (language != "query" && language != "template") continue;
    std::string prefix(Span{LineBegin(text, block.span.begin), block.span.begin}.In(text));
    std::ranges::replace_if(
        prefix, [](char c) { return !IsMargin(c); }, ' ');
    cursor.MoveTo(block.span.begin);
    live.push_back({.is_query = language == "query",
                    .span = block.span,
                    .line = static_cast<int>(cursor.line()),
                    .body = std::move(block.body),
                    .prefix = std::move(prefix)});
  }
  return live;
}

}  // namespace vaultq::index
