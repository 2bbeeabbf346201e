#include "engine/dialects/obsidian/outline.h"

#include <algorithm>

#include "index/extract/frontmatter.h"
#include "index/extract/links.h"
#include "index/markdown/block_parser.h"
#include "index/markdown/blocks.h"
#include "index/markdown/inlines.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"
#include "index/text/position.h"

namespace vaultq::engine::obsidian {
namespace {

using index::Block;
using index::ByteAt;
using index::Mark;

std::optional<WrittenLink> LinkOf(const Mark& mark, bool embed) {
  if (!index::IsLocal(mark)) return std::nullopt;
  WrittenLink link{.embed = embed, .is_markdown = mark.type == Mark::Type::kMarkdownLink};
  link.target = link.is_markdown ? index::Unescaped(mark.name) : std::string(mark.name);
  if (const std::string_view alias = Trim(mark.value); !alias.empty()) link.alias = alias;
  return link;
}

// The character in the box that starts at `at`, if a space follows the box.
std::string_view StatusAt(std::string_view text, std::size_t at) {
  if (ByteAt(text, at) != '[' || at + 1 >= text.size() || text[at + 1] == '\n') return {};
  std::size_t close = at + 1;
  NextCodePoint(text, close);
  if (ByteAt(text, close) != ']' || !index::IsBlank(ByteAt(text, close + 1))) return {};
  return Span{at + 1, close}.In(text);
}

class OutlineReader {
 public:
  OutlineReader(std::string_view text, const Limits& limits)
      : text_(text), limits_(limits), warnings_(text), cursor_(text) {}

  Outline Read() && {
    const index::Frontmatter frontmatter = index::FindFrontmatter(text_);
    index::YamlReader yaml(limits_, warnings_);
    outline_.frontmatter =
        frontmatter.is_toml
            ? index::ReadFrontmatter(text_, frontmatter, yaml).entries
            : yaml.ReadMap(frontmatter.yaml.In(text_), text_, frontmatter.yaml.begin).entries;
    outline_.body = frontmatter.body;
    const index::Outline page = index::ParseOutline(text_, frontmatter.body, limits_, warnings_);
    for (const Block& block : page.blocks) {
      open_items_.resize(std::min<std::size_t>(open_items_.size(), block.items));
      if (block.type == Block::Type::kItem) {
        AddItem(block);
        continue;
      }
      if (open_items_.empty()) list_marker_ = 0;
      if (block.type == Block::Type::kHeader) {
        outline_.headers.push_back({Trim(block.content.In(text_)), LineOf(block.span.begin)});
      }
      if (block.type != Block::Type::kFence) AddMarks(block.content, page.definitions);
    }
    return std::move(outline_);
  }

 private:
  int LineOf(std::size_t offset) {
    cursor_.MoveTo(offset);
    return static_cast<int>(cursor_.line()) - 1;
  }

  void AddItem(const Block& block) {
    const std::size_t begin = block.span.begin;
    ListItem item{.marker = Span{begin, index::SkipListMarker(text_, begin)}.In(text_),
                  .text = block.content.In(text_),
                  .offset = begin,
                  .line = LineOf(begin),
                  .quoted = block.quoted,
                  .header = static_cast<int>(outline_.headers.size()) - 1};
    const std::size_t box = index::SkipBytes(text_, begin + item.marker.size(), index::IsBlank);
    item.status = StatusAt(text_, box);
    if (item.is_task()) {
      item.text = Trim(item.text.substr(std::min(item.status.size() + 2, item.text.size())));
    }
    item.line_count += static_cast<int>(index::CountLineBreaks(block.span.In(text_)));

    const int place = static_cast<int>(outline_.items.size());
    if (!open_items_.empty()) {
      item.parent = open_items_.back();
      outline_.items[item.parent].children.push_back(place);
    } else if (!ContinuesList(item)) {
      list_marker_ = item.marker.back();
      list_line_ = item.line;
    }
    item.list_line = list_line_;
    open_items_.push_back(place);
    outline_.items.push_back(std::move(item));
  }

  // A rule, indented code or HTML gives no block, but ends a list all the same.
  bool ContinuesList(const ListItem& item) const {
    if (list_marker_ != item.marker.back()) return false;
    const ListItem& last = outline_.items.back();
    const std::size_t end = index::SpanOf(last.text, text_).end;
    const std::string_view gap = Span{std::min(end, item.offset), item.offset}.In(text_);
    for (std::size_t at = 0; (at = gap.find('\n', at) + 1) != 0 && at < gap.size();) {
      if (gap[at] != '\n' && !index::IsMargin(gap[at])) return false;
    }
    return last.quoted == item.quoted;
  }

  void AddMarks(Span span, const index::Definitions& definitions) {
    std::vector<Mark> marks;
    index::ScanInlines(text_, span, index::InlineMode::kPhrase, limits_, warnings_, marks,
                       &definitions);
    std::ranges::stable_sort(marks, {}, [](const Mark& mark) { return mark.span.begin; });
    for (const Mark& mark : marks) {
      const std::size_t at = mark.span.begin;
      if (mark.type == Mark::Type::kTag || mark.type == Mark::Type::kValueTag) {
        outline_.tags.push_back({mark.name, LineOf(at)});
      }
      if (!mark.is_link()) continue;
      if (std::optional<WrittenLink> link = LinkOf(mark, at > 0 && text_[at - 1] == '!')) {
        link->line = LineOf(at);
        outline_.links.push_back(*std::move(link));
      }
    }
  }

  std::string_view text_;
  const Limits& limits_;
  index::Warnings warnings_;  // Indexing has reported them.
  index::PositionCursor cursor_;
  Outline outline_;
  std::vector<int> open_items_;
  char list_marker_ = 0;  // The last character of the markers of the outermost list; 0 outside.
  int list_line_ = 0;
};

void AddLinksIn(const Value& value, std::vector<WrittenLink>& links) {
  if (value.is_text()) {
    std::optional<WrittenLink> link = AsWrittenLink(value.text());
    if (link && !link->embed) links.push_back(*std::move(link));
  } else if (value.is_list()) {
    for (const Value& item : value.list()) AddLinksIn(item, links);
  } else if (value.is_map()) {
    for (const auto& [key, entry] : value.map()) AddLinksIn(entry, links);
  }
}

}  // namespace

std::string_view WrittenLink::path() const {
  return Trim(std::string_view(target).substr(0, target.find('#')));
}

std::string_view WrittenLink::place() const {
  const std::size_t hash = target.find('#');
  return hash == std::string::npos ? "" : std::string_view(target).substr(hash + 1);
}

std::string WrittenLink::display() const {
  if (alias) return *alias;
  std::string shown;
  for (const char c : std::string_view(target).substr(target.starts_with('#') ? 1 : 0)) {
    shown += c == '#' ? std::string_view(" > ") : std::string_view(&c, 1);
  }
  return shown;
}

Outline ReadOutline(std::string_view text, const Limits& limits) {
  return OutlineReader(text, limits).Read();
}

std::optional<WrittenLink> AsWrittenLink(std::string_view text) {
  const bool embed = text.starts_with('!');
  text.remove_prefix(embed ? 1 : 0);
  if (!text.starts_with('[')) return std::nullopt;
  Mark mark{.type = Mark::Type::kWikiLink};
  std::optional<index::LinkMatch> match = index::MatchWikiLink(text, 0);
  if (const std::size_t close = text.find(']'); !match && close != index::kNowhere) {
    mark.type = Mark::Type::kMarkdownLink;
    match = index::MatchDestination(text, close + 1);
    if (match) match->alias = {1, close};
  }
  if (!match || match->end != text.size()) return std::nullopt;
  mark.name = match->target.In(text);
  mark.value = match->alias.In(text);
  return LinkOf(mark, embed);
}

std::vector<WrittenLink> FrontmatterLinks(const Map& frontmatter) {
  std::vector<WrittenLink> links;
  for (const auto& [key, value] : frontmatter) AddLinksIn(value, links);
  return links;
}

}  // namespace vaultq::engine::obsidian
