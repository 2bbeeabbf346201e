#include "index/extract/page_parts.h"

#include <algorithm>

#include "index/extract/page_reader.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

using Type = PagePart::Type;
using Within = PagePart::Within;

class PartFinder {
 public:
  PartFinder(std::string_view text, std::size_t begin, const Limits& limits)
      : text_(text),
        limits_(limits),
        ignored_(text),
        outline_(ParseOutline(text, begin, limits, ignored_)) {}

  std::vector<PagePart> Find() && {
    for (const Span comment : outline_.comments) Add(Type::kComment, comment);
    for (const KeptQuery& kept : outline_.kept) Add(Type::kKeptResult, kept.result);
    for (Block& block : outline_.blocks) {
      if (block.type != Block::Type::kItem && !block.commented) AddBlock(block);
    }
    std::ranges::stable_sort(parts_, {}, [](const PagePart& part) { return part.span.begin; });
    PositionCursor cursor(text_);
    for (PagePart& part : parts_) {
      cursor.MoveTo(part.span.begin);
      part.line = static_cast<int>(cursor.line());
    }
    return std::move(parts_);
  }

 private:
  PagePart& Add(Type type, Span span, std::string_view name = {}) {
    return parts_.emplace_back(
        PagePart{.type = type, .within = within_, .span = span, .margin = margin_, .name = name});
  }

  void AddBlock(Block& block) {
    using enum Block::Type;
    margin_ = {LineBegin(text_, block.span.begin), block.span.begin};
    within_ = block.type == kHeader                                 ? Within::kHeader
              : block.type == kTableHead || block.type == kTableRow ? Within::kCell
                                                                    : Within::kText;
    if (block.type == kFence) {
      Add(Type::kFence, block.span, FenceLanguage(block, text_)).body = std::move(block.body);
      return;
    }
    Span content = block.content;
    if (const auto box = block.items > 0 ? MatchCheckbox(text_, content.begin) : std::nullopt)
      content.begin = std::min(box->end, content.end);
    if (const auto id = block.type == kHeader ? FindHeaderId(content, text_) : std::nullopt)
      Add(Type::kId, {id->begin, Trimmed(content, text_).end}, id->name.In(text_));
    for (const Span id : FindBlockIds(text_, content)) Add(Type::kId, id, id.In(text_).substr(1));
    AddMarks(content);
  }

  void AddMarks(Span content) {
    ScanInlines(text_, content, InlineMode::kMarkup, limits_, ignored_, marks_,
                &outline_.definitions);
    for (const Mark& mark : marks_) {
      if (outline_.IsInComment(mark.span.begin)) continue;
      if (mark.type == Mark::Type::kCode) Add(Type::kCode, mark.span, mark.name);
      if (!mark.is_link()) continue;
      const std::size_t begin = mark.span.begin - (IsEmbed(mark, text_) ? 1 : 0);
      Add(Type::kLink, {begin, mark.span.end}).link = mark;
    }
  }

  std::string_view text_;
  const Limits& limits_;
  Warnings ignored_;  // Indexing has reported them.
  Outline outline_;
  std::vector<PagePart> parts_;
  std::vector<Mark> marks_;
  Span margin_;  // These two are of the current block.
  Within within_ = Within::kText;
};

}  // namespace

std::vector<PagePart> FindPageParts(std::string_view text, std::size_t begin,
                                    const Limits& limits) {
  return PartFinder(text, begin, limits).Find();
}

std::string PrefixFor(std::string_view margin) {
  std::string prefix(margin);
  std::ranges::replace_if(
      prefix, [](char c) { return !IsMargin(c); }, ' ');
  return prefix;
}

}  // namespace vaultq::index
