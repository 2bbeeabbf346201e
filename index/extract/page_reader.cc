#include "index/extract/page_reader.h"

#include <iterator>
#include <new>

#include "index/extract/extract.h"
#include "index/extract/frontmatter.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::index {

ExtractedPage ExtractPage(std::string_view name, std::string_view text, const Limits& limits) {
  constexpr std::size_t kLargePage = std::size_t{1} << 20;
  try {
    PageReader reader(name, text, limits);
    ExtractedPage page = reader.Read();
    if (reader.is_template()) page.objects.clear();
    return page;
  } catch (const std::bad_alloc&) {
    // Millions of tiny objects take gigabytes. A small page is not to blame, and is tried again.
    if (text.size() < kLargePage) throw;
    Warnings warnings(text);
    warnings.Add(0, "there is not enough memory for this page's objects", "split the page");
    return {.warnings = warnings.Take()};
  }
}

PageReader::PageReader(std::string_view name, std::string_view text, const Limits& limits,
                       std::vector<HeldMark>* held)
    : text_(text),
      limits_(limits),
      warnings_(text),
      yaml_(limits, warnings_),
      objects_(name, text, warnings_),
      held_(held) {}

ExtractedPage PageReader::Read() {
  ExtractedPage page;
  is_template_ = StartsWithTemplateTag(text_);
  outline_ = ParseOutline(text_, ReadFrontmatter(), limits_, warnings_);
  const std::vector<Block>& blocks = outline_.blocks;
  for (const Block& block : blocks) {
    CloseItems(block.items);
    ReadBlock(block, &block == &blocks.back() ? nullptr : &block + 1);
  }
  CloseItems(0);

  page_.MoveInto(page.tags, page.attributes);
  if (const Value* aliases = page.attributes.Find("aliases")) page.aliases = NamesIn(*aliases, ",");
  std::ranges::move(other_aliases_, std::back_inserter(page.aliases));
  page.all_tags = anywhere_.TakeTags();
  page.objects = objects_.Take();
  page.warnings = warnings_.Take();
  std::ranges::stable_sort(page.warnings, {}, &Diagnostic::line);
  return page;
}

void PageReader::ReadBlock(const Block& block, const Block* next) {
  switch (block.type) {
    case Block::Type::kItem:
      return OpenItem(block, next);
    case Block::Type::kParagraph:
      return ReadParagraph(block);
    case Block::Type::kHeader:
      return ReadHeader(block);
    case Block::Type::kTableHead:
      return ReadTableHead(block);
    case Block::Type::kTableRow:
      return ReadTableRow(block);
    case Block::Type::kFence:
      return ReadFence(block);
  }
}

void PageReader::OpenItem(const Block& item, const Block* next) {
  const bool starts_with_text =
      next && next->span.begin == item.content.begin &&
      (next->type == Block::Type::kParagraph || next->type == Block::Type::kHeader);
  const std::optional<NameMatch> box =
      starts_with_text ? MatchCheckbox(text_, item.content.begin) : std::nullopt;
  Holder holder = box ? Open(Kind::kTask, item.content.begin, "task",
                             Trimmed({box->end, next->span.end}, text_))
                      : Open(Kind::kItem, item.span.begin, "item", item.content);
  ExtractedObject& object = objects_[holder.index];
  object.text = holder.text;
  if (!items_.empty()) object.parent = items_.back().index;
  if (box) {
    const std::string_view state = box->name.In(text_) == kNoBreakSpace ? " " : box->name.In(text_);
    object.label = state;
    objects_.NoteTaskState(state, item.content.begin);
  }
  items_.push_back(std::move(holder));
}

void PageReader::ReadParagraph(const Block& block) {
  if (block.commented || HasAt(text_, block.span.begin, "%% ")) return ReadComment(block);
  if (!items_.empty()) {
    Holder& item = items_.back();
    const bool is_task_text =
        objects_[item.index].kind == Kind::kTask && block.span.begin < item.text.begin;
    Scan(is_task_text ? item.text : block.span,
         is_task_text ? InlineMode::kTask : InlineMode::kText);
    return ApplyMarks(&item);
  }

  Scan(block.span, InlineMode::kText);
  bool is_all_tags = false;
  const std::size_t leading_tags = CountLeadingTags(block.span, is_all_tags);
  for (std::size_t i = 0; i < leading_tags && !block.quoted; ++i) TagPage(marks_[i]);
  if (is_all_tags) {
    for (const Mark& tag : marks_) {
      anywhere_.AddTag(tag.name);
      objects_.NoteTag(tag.name, "page", tag.span.begin);
    }
    return;
  }
  Holder paragraph = Open(Kind::kParagraph, block.span.begin, "page");
  objects_[paragraph.index].text = block.span;
  ApplyMarks(&paragraph);
  Close(paragraph);
}

// Only its tags and links count. They do as they would outside the comment.
void PageReader::ReadComment(const Block& block) {
  Scan(block.span, InlineMode::kText);
  bool is_all_tags = false;
  const std::size_t leading_tags =
      items_.empty() && !block.quoted ? CountLeadingTags(block.span, is_all_tags) : 0;
  for (std::size_t i = 0; i < leading_tags; ++i) TagPage(marks_[i]);
  for (const Mark& mark : marks_) {
    if (mark.type == Mark::Type::kValueTag || mark.type == Mark::Type::kTag)
      anywhere_.AddTag(mark.name);
    if (mark.type != Mark::Type::kTag) {
      AddReference(mark);
    } else if (items_.empty()) {
      objects_.NoteTag(mark.name, "page", mark.span.begin);
    } else {
      ApplyTag(mark.name, mark.span.begin, items_.back());
      NoteHeld(mark, items_.back());
    }
  }
}

// How many tags fill the whole paragraph, or else its first line.
std::size_t PageReader::CountLeadingTags(Span paragraph, bool& is_all) const {
  const std::string_view text = text_.substr(0, paragraph.end);
  std::size_t on_first_line = 0;
  std::size_t at = SkipCodePoints(text, paragraph.begin, IsSpace);
  std::size_t count = 0;
  while (count < marks_.size() && marks_[count].type == Mark::Type::kTag &&
         marks_[count].span.begin == at) {
    at = SkipCodePoints(text, marks_[count++].span.end,
                        [](char32_t c) { return c != '\n' && IsSpace(c); });
    if (ByteAt(text, at) != '\n') continue;
    if (on_first_line == 0) on_first_line = count;
    at = SkipBytes(text, at + 1, IsMargin);
  }
  is_all = at == text.size();
  return is_all ? count : on_first_line;
}

void PageReader::ReadHeader(const Block& block) {
  // A line of dashes below a task, such as a sub-item not yet written, leaves it a task.
  if (!items_.empty() && objects_[items_.back().index].kind == Kind::kTask &&
      block.span.begin < items_.back().text.begin) {
    return ReadParagraph(block);
  }
  Span content = block.content;
  if (const std::optional<HeaderId> id = FindHeaderId(content, text_)) content.end = id->begin;
  Holder header = Open(Kind::kHeader, block.span.begin, "", content);
  objects_[header.index].number = block.level;
  objects_[header.index].extent = block.span;
  Scan(content, InlineMode::kPhrase);
  ApplyMarks(&header);
  Close(header);
}

PageReader::Holder PageReader::Open(Kind kind, std::size_t offset, std::string_view tag_parent,
                                    Span text) {
  return {.index = objects_.Add(kind, offset),
          .tag_parent = tag_parent,
          .text = text,
          .named_up_to = text.begin,
          .offset = offset};
}

void PageReader::Close(Holder& holder) {
  ExtractedObject& object = objects_[holder.index];
  holder.annotations.MoveInto(object.tags, object.attributes);
  if (holder.text.size() == 0) return;
  holder.name += Span{holder.named_up_to, holder.text.end}.In(text_);
  const Span name = Trimmed({0, holder.name.size()}, holder.name);
  object.name = std::move(holder.name.erase(name.end).erase(0, name.begin));
}

void PageReader::CloseItems(std::size_t keep) {
  for (; items_.size() > keep; items_.pop_back()) Close(items_.back());
}

}  // namespace vaultq::index
