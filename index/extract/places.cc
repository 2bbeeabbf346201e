#include "index/extract/places.h"

#include <charconv>

#include "index/extract/extract.h"
#include "index/extract/page_reader.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

// A header's name less case and punctuation, which "my-header" in a Markdown link shares with it.
std::string Slug(std::string_view name) {
  const std::string folded = FoldCase(name);
  std::string slug;
  for (std::size_t at = 0; at < folded.size();) {
    const char32_t c = NextCodePoint(folded, at);
    if (c != 0xFE0F && (IsLetter(c) || IsDigit(c))) AppendCodePoint(c, slug);
  }
  return slug;
}

// `header` less the paths of its Markdown links and its HTML tags, as a forge makes its id.
std::string ShownText(std::string_view header) {
  std::string shown;
  for (std::size_t at = 0; at < header.size();) {
    const auto link = header[at] == ']' ? MatchDestination(header, at + 1) : std::nullopt;
    const std::size_t end = link                ? link->end
                            : header[at] == '<' ? SkipAngleBrackets(header, at)
                                                : kNowhere;
    if (end == kNowhere) shown += header[at];
    at = end == kNowhere ? at + 1 : end;
  }
  return shown;
}

// A label on a line of its own is for what stands above it: a table, a quote, a list or a fence.
Span LabelledAbove(const std::vector<Block>& blocks, std::size_t label, std::string_view text) {
  std::size_t first = label - 1;
  const auto adjoins = [&](const Block& above, const Block& below) {
    const Span gap = {std::min(above.span.end, below.span.begin), below.span.begin};
    return gap.In(text).find("\n\n") == kNowhere && above.type != Block::Type::kHeader &&
           !Trim(above.content.In(text)).starts_with('^');
  };
  while (first > 0 && adjoins(blocks[first - 1], blocks[first])) --first;
  return {LineBegin(text, blocks[first].span.begin), blocks[label].span.end};
}

// The byte for "120", "L3" or "L3C2". A column past the end of its line is that end.
std::optional<std::size_t> FindPosition(std::string_view text, std::string_view position) {
  const auto number_at = [&](std::size_t at) {
    std::size_t number = kNowhere;
    std::from_chars(position.data() + at, position.data() + position.size(), number);
    return number;
  };
  if (!IsOneOf(ByteAt(position, 0), "Ll")) {
    PositionCursor end(text);
    end.MoveTo(text.size());
    if (number_at(0) > end.pos()) return std::nullopt;
    return OffsetOfPos(text, number_at(0));
  }
  std::size_t begin = 0;
  for (std::size_t line = number_at(1); line > 1; --line) {
    begin = LineEnd(text, begin) + 1;
    if (begin > text.size()) return std::nullopt;
  }
  const std::size_t mark = position.find_first_of("Cc");
  const std::size_t column = mark == kNowhere ? 1 : std::max<std::size_t>(number_at(mark + 1), 1);
  return begin + OffsetOfPos(Span{begin, LineEnd(text, begin)}.In(text), column - 1);
}

}  // namespace

Places::Places(std::string_view text, const Limits& limits) : size_(text.size()) {
  PageReader reader("", text, limits);
  const std::vector<ExtractedObject> objects = reader.Read().objects;
  AddHeaders(objects, text);
  AddIds(reader.outline(), text, limits);
  AddLabels(reader.outline().blocks, text);
  for (const ExtractedObject& object : objects) {
    if (object.kind == Kind::kAnchor)
      exact_.try_emplace('$' + object.name, Span{object.extent.begin, size_});
  }
}

void Places::AddHeaders(const std::vector<ExtractedObject>& objects, std::string_view text) {
  std::vector<const ExtractedObject*> headers;
  std::vector<const ExtractedObject*> open;
  for (const ExtractedObject& object : objects) {
    if (object.kind != Kind::kHeader) continue;
    for (; !open.empty() && open.back()->number >= object.number; open.pop_back())
      sections_[open.back()->extent.begin].end = object.extent.begin;
    sections_[object.extent.begin] = {object.extent.begin, size_};
    open.push_back(&object);
    headers.push_back(&object);
  }
  for (const ExtractedObject* header : headers) {
    exact_.try_emplace('#' + header->name, sections_[header->extent.begin]);
    slugs_.try_emplace(Slug(header->name), sections_[header->extent.begin]);
  }
  // Obsidian names a header with its tags. A forge names it as shown, and numbers its repeats.
  std::unordered_map<std::string, int> repeats;
  for (const ExtractedObject* header : headers) {
    const Span section = sections_[header->extent.begin];
    const std::string shown = Slug(ShownText(header->extent.In(text)));
    const int earlier = repeats[shown]++;
    slugs_.try_emplace(Slug(header->extent.In(text)), section);
    slugs_.try_emplace(earlier == 0 ? shown : shown + std::to_string(earlier), section);
  }
}

void Places::AddIds(const Outline& outline, std::string_view text, const Limits& limits) {
  const auto add = [&](std::string_view id, Span span) {
    exact_.try_emplace('#' + std::string(id), span);
    slugs_.try_emplace(Slug(id), span);
  };
  Warnings reported_when_indexed(text);
  std::vector<Mark> marks;
  const auto add_tags = [&](Span span, const Span* section) {
    if (span.In(text).find('<') == kNowhere) return;
    ScanInlines(text, span, InlineMode::kMarkup, limits, reported_when_indexed, marks);
    for (const Mark& mark : marks) {
      if (mark.type == Mark::Type::kHtmlId)
        add(mark.name, section ? *section : Span{mark.span.begin, size_});
    }
  };
  for (const Block& block : outline.blocks) {
    if (block.type == Block::Type::kItem || block.type == Block::Type::kFence) continue;
    const auto section = sections_.find(block.span.begin);
    const bool is_header = section != sections_.end();
    if (const auto id = is_header ? FindHeaderId(block.content, text) : std::nullopt)
      add(id->name.In(text), section->second);
    add_tags(block.content, is_header ? &section->second : nullptr);
  }
  for (const Span html : outline.html) add_tags(html, nullptr);
}

void Places::AddLabels(const std::vector<Block>& blocks, std::string_view text) {
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    std::string_view content = Trim(blocks[i].content.In(text));
    if (blocks[i].type == Block::Type::kTableRow && content.ends_with('|'))
      content = Trim(content.substr(0, content.size() - 1));
    const std::size_t caret = content.find_last_of("^\n");
    if (blocks[i].type == Block::Type::kFence || ByteAt(content, caret) != '^') continue;
    const bool stands_alone =
        caret == 0 && i > 0 && blocks[i].items == 0 && blocks[i].type != Block::Type::kItem;
    exact_.try_emplace('#' + FoldCase(content.substr(caret)),
                       stands_alone ? LabelledAbove(blocks, i, text) : blocks[i].span);
  }
}

std::optional<Span> Places::Find(std::string_view place) const {
  if (place.empty() || place == "#") return Span{0, size_};
  const auto find = [](const Table& table, const std::string& key) {
    const auto found = key.empty() ? table.end() : table.find(key);
    return found == table.end() ? std::nullopt : std::optional(found->second);
  };
  if (place.starts_with("#^")) return find(exact_, FoldCase(place));
  if (!place.starts_with('#')) return find(exact_, std::string(place));
  const std::string_view name = Trim(place.substr(1));
  if (const auto span = find(exact_, '#' + std::string(name))) return span;
  if (const auto span = find(slugs_, Slug(name))) return span;
  // "Part#Chapter" is a path of headers.
  const std::string_view last = name.substr(name.rfind('#') + 1);
  return last.starts_with('^') ? find(exact_, '#' + FoldCase(last)) : find(slugs_, Slug(last));
}

std::size_t OffsetOfPos(std::string_view text, std::size_t pos) {
  std::size_t units = 0;
  return SkipBytes(text, 0, [&](char byte) { return (units += Utf16Units(byte)) <= pos; });
}

std::optional<Span> FindPlace(std::string_view text, std::string_view place, const Limits& limits) {
  if (!place.starts_with('@')) return Places(text, limits).Find(place);
  const std::optional<std::size_t> begin = FindPosition(text, place.substr(1));
  return begin ? std::optional(Span{*begin, text.size()}) : std::nullopt;
}

}  // namespace vaultq::index
