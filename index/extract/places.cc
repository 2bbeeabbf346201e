// Finding places in a page's text: sections, anchors, positions and live blocks.
#include <charconv>

#include "index/extract/extract.h"
#include "index/extract/frontmatter.h"
#include "index/extract/page_reader.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

using Objects = std::vector<ExtractedObject>;

std::vector<Block> BlocksOf(std::string_view text, const Limits& limits) {
  Warnings reported_when_indexed(text);
  return ParseBlocks(text, FindFrontmatter(text).body, limits, reported_when_indexed);
}

// A header's name less case and punctuation, which "my-header" in a Markdown link shares with it.
std::string Slug(std::string_view name) {
  const std::string folded = FoldCase(name);
  std::string slug;
  for (std::size_t at = 0; at < folded.size();) {
    const char32_t c = NextCodePoint(folded, at);
    if (IsLetter(c) || IsDigit(c)) AppendCodePoint(c, slug);
  }
  return slug;
}

Objects::const_iterator FindHeader(const Objects& objects, std::string_view name) {
  const auto find = [&](auto matches) {
    return std::ranges::find_if(objects, [&](const ExtractedObject& object) {
      return object.kind == Kind::kHeader && matches(object.name);
    });
  };
  auto header = find([&](std::string_view other) { return other == name; });
  // "Part#Chapter" is a path of headers.
  for (const std::string& slug : {Slug(name), Slug(name.substr(name.rfind('#') + 1))}) {
    if (header != objects.end() || slug.empty()) break;
    header = find([&](std::string_view other) { return Slug(other) == slug; });
  }
  return header;
}

std::optional<Span> FindSection(std::string_view text, std::string_view name,
                                const Objects& objects) {
  const auto header = FindHeader(objects, Trim(name));
  if (header == objects.end()) return std::nullopt;
  const auto next = std::find_if(header + 1, objects.end(), [&](const ExtractedObject& object) {
    return object.kind == Kind::kHeader && object.number <= header->number;
  });
  return Span{OffsetOfPos(text, header->pos),
              next == objects.end() ? text.size() : OffsetOfPos(text, next->pos)};
}

// The paragraph or table row that ends in `label`, such as "^intro".
std::optional<Span> FindLabelledBlock(std::string_view text, std::string_view label,
                                      const Limits& limits) {
  for (const Block& block : BlocksOf(text, limits)) {
    if (block.type != Block::Type::kFence && Trim(block.content.In(text)).ends_with(label)) {
      return block.span;
    }
  }
  return std::nullopt;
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

std::size_t OffsetOfPos(std::string_view text, std::size_t pos) {
  std::size_t units = 0;
  return SkipBytes(text, 0, [&](char byte) { return (units += Utf16Units(byte)) <= pos; });
}

std::optional<Span> FindPlace(std::string_view text, std::string_view place, const Limits& limits) {
  if (place.empty() || place == "#") return Span{0, text.size()};
  const std::string_view name = place.substr(1);
  if (place.starts_with("#^")) return FindLabelledBlock(text, name, limits);
  if (place.starts_with('@')) {
    const std::optional<std::size_t> begin = FindPosition(text, name);
    return begin ? std::optional(Span{*begin, text.size()}) : std::nullopt;
  }
  const Objects objects = PageReader("", text, limits).Read().objects;
  if (place.starts_with('#')) return FindSection(text, name, objects);
  for (const ExtractedObject& object : objects) {
    if (object.kind == Kind::kAnchor && object.name == name) {
      return Span{OffsetOfPos(text, object.pos), text.size()};
    }
  }
  return std::nullopt;
}

std::vector<LiveBlock> FindLiveBlocks(std::string_view text, const Limits& limits) {
  std::vector<LiveBlock> live;
  PositionCursor cursor(text);
  for (Block& block : BlocksOf(text, limits)) {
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
