// The part of PageReader that reads frontmatter, tables and fences.
#include "index/extract/frontmatter.h"
#include "index/extract/page_reader.h"
#include "index/markdown/syntax.h"
#include "index/markdown/table.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::index {
namespace {

bool IsInAnyCase(std::string_view key, std::string_view lower) {
  return std::ranges::equal(key, lower, [](char a, char b) { return (a | 0x20) == b; });
}

}  // namespace

// Gives where the body starts.
std::size_t PageReader::ReadFrontmatter() {
  const Frontmatter frontmatter = FindFrontmatter(text_);
  const YamlMap map = index::ReadFrontmatter(text_, frontmatter, yaml_);
  for (const auto& [key, value] : map.entries) {
    if (!IsFileAttribute(key)) page_.Set(key, value);
    if (key != "aliases" && IsInAnyCase(key, "aliases")) {
      if (!map.entries.Find("aliases")) page_.Set("aliases", value);
      std::ranges::move(NamesIn(value, ","), std::back_inserter(other_aliases_));
    }
    if (!IsInAnyCase(key, "tags")) continue;
    for (const std::string& tag : TagsIn(value)) {
      page_.AddTag(tag);
      anywhere_.AddTag(tag);
      objects_.NoteTag(tag, "page", 0);
      is_template_ |= tag == "template";
    }
  }
  for (const std::size_t offset : map.wiki_links) ReadFrontmatterLink(offset);
  return frontmatter.body;
}

void PageReader::ReadFrontmatterLink(std::size_t offset) {
  const auto mark_at = [](std::string_view text, std::size_t at) -> std::optional<Mark> {
    const std::optional<LinkMatch> link = MatchWikiLink(text, at);
    if (!link) return std::nullopt;
    return Mark{.type = Mark::Type::kWikiLink,
                .span = {at, link->end},
                .name = link->target.In(text),
                .value = link->alias.In(text)};
  };
  const std::optional<Mark> written = mark_at(text_, offset);
  if (!written) return;
  const std::int32_t index = objects_.size();
  AddReference(*written);

  // In quotes, it may hold escapes: '[[Ada''s]]'.
  const std::string_view quoted = text_.substr(offset - 1, written->span.size() + 2);
  const bool has_escapes = (quoted[0] == '\'' && quoted.find("''") != kNowhere) ||
                           (quoted[0] == '"' && quoted.find('\\') != kNowhere);
  if (!has_escapes || index == objects_.size() || objects_[index].kind != Kind::kLink) return;
  const std::string value = ToText(yaml_.ReadValue(quoted, offset));
  const std::optional<Mark> meant = mark_at(value, 0);
  std::optional<LinkDestination> named = meant ? NameOfLink(*meant, "") : std::nullopt;
  ExtractedObject& link = objects_[index];
  if (meant) link.label = meant->value;
  if (!named) return;
  link.name = std::move(named->name);
  link.place = std::move(named->place);
  link.whole = std::move(named->whole);
}

void PageReader::ReadTableHead(const Block& block) {
  table_pos_ = objects_.PosOf(block.span.begin);
  columns_.clear();
  for (const Span cell : SplitCells(text_, block.span)) {
    columns_.push_back(ColumnKey(cell.In(text_)));
    Scan(cell, InlineMode::kPhrase);
    ApplyMarks(nullptr);
  }
}

void PageReader::ReadTableRow(const Block& block) {
  if (table_bytes_ > limits_.page_bytes) return;
  const std::vector<Span> cells = SplitCells(text_, block.span);
  // Each row repeats the keys and fills in its missing cells, so a small table can grow vast.
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    table_bytes_ += columns_[i].size() + (i < cells.size() ? 0 : sizeof(Map::Entry));
  }
  if (table_bytes_ > limits_.page_bytes) {
    return warnings_.Add(block.span.begin, LimitPassed("the size of tables, with keys in each row,",
                                                       "page_bytes", limits_.page_bytes));
  }

  Holder row = Open(Kind::kTable, block.span.begin, "");
  objects_[row.index].number = table_pos_;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    row.annotations.Set(columns_[i], i < cells.size() ? cells[i].In(text_) : "");
  }
  for (const Span cell : cells) {
    Scan(cell, InlineMode::kPhrase);
    ApplyMarks(&row);
  }
  Close(row);
}

void PageReader::ReadFence(const Block& block) {
  const std::string_view language = FenceLanguage(block, text_);
  if (language == "query" || language == "template") {
    Scan(block.content, InlineMode::kLiveBlock);
    for (const Mark& link : marks_) AddReference(link, true);
  } else if (language == "data") {
    ReadData(block, language);
  } else if (const auto tag = MatchTag(block.info.In(text_), 0)) {
    ReadData(block, tag->name.In(block.info.In(text_)));
  }
}

void PageReader::ReadData(const Block& block, std::string_view tag) {
  const std::string_view body = block.body;
  std::size_t place = block.content.begin + 1;  // Of the current line, in the page.
  std::size_t document_begin = 0;
  std::size_t document_place = place;
  std::uint32_t number = 0;

  const auto add_document = [&](std::size_t end) {
    const YamlMap map = yaml_.ReadMap(Span{document_begin, end}.In(body), text_, document_place);
    if (map.entries.empty()) return;
    Holder data = Open(Kind::kData, block.span.begin, "data");
    objects_[data.index].name = tag;
    objects_.NoteTag(tag, "data", block.span.begin);
    for (const auto& [key, value] : map.entries) data.annotations.Set(key, value);
    if (const Value* tags = map.entries.Find("tags")) {
      for (const std::string& name : TagsIn(*tags)) ApplyTag(name, block.span.begin, data);
    }
    Close(data);
    for (std::int32_t i = data.index; i < objects_.size(); ++i) objects_[i].pos += number;
  };

  for (std::size_t at = 0; at < body.size();) {
    const Span line = {at, LineEnd(body, at)};
    at = line.end + 1;
    place = LineEnd(text_, place) + 1;
    if (!IsDashLine(line.In(body))) continue;
    add_document(line.begin);
    document_begin = at;
    document_place = place;
    ++number;
  }
  add_document(body.size());
}

std::string_view FenceLanguage(const Block& fence, std::string_view text) {
  const std::string_view info = fence.info.In(text);
  return info.substr(0, info.find_first_of(" \t"));
}

}  // namespace vaultq::index
