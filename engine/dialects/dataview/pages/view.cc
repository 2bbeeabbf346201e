#include "engine/dialects/dataview/pages/view.h"

#include <algorithm>
#include <set>

#include "engine/dialects/dataview/pages/fields.h"
#include "engine/dialects/dataview/pages/list_items.h"
#include "engine/dialects/dataview/pages/records.h"
#include "engine/dialects/obsidian/outline.h"
#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "index/text/lines.h"
#include "parser/dialects/dataview/literals.h"

namespace vaultq::engine::dataview {
namespace {

// Raise it whenever a page gives other records.
constexpr std::int64_t kVersion = 1;

class DistinctTexts {
 public:
  void Add(std::string_view text) {
    if (seen_.emplace(text).second) list_.emplace_back(text);
  }
  const List& list() const { return list_; }

 private:
  std::set<std::string> seen_;
  List list_;
};

// Calls `use` with each part of a frontmatter value that is not blank, trimmed.
template <typename IsSeparator, typename Use>
void ForEachPart(const Value& value, IsSeparator is_separator, Use use) {
  if (value.is_list()) {
    for (const Value& element : value.list()) ForEachPart(element, is_separator, use);
    return;
  }
  const std::string text = ToText(value);
  for (std::size_t at = 0; at < text.size(); at = index::SkipCodePoints(text, at, is_separator)) {
    const std::size_t begin = at;
    at = index::SkipCodePoints(text, at, [&](char32_t c) { return !is_separator(c); });
    if (const std::string_view part = Trim(Span{begin, at}.In(text)); !part.empty()) use(part);
  }
}

bool IsOneOf(std::string_view key, std::string_view one, std::string_view other) {
  const std::string lower = ToLower(key);
  return lower == one || lower == other;
}

List TagsOf(const obsidian::Outline& outline) {
  DistinctTexts tags;
  const auto add = [&tags](std::string_view tag) {
    tags.Add(tag.starts_with('#') ? std::string(tag) : '#' + std::string(tag));
  };
  for (const obsidian::Tag& tag : outline.tags) add(tag.name);
  for (const auto& [key, value] : outline.frontmatter) {
    if (!IsOneOf(key, "tag", "tags")) continue;
    ForEachPart(
        value, [](char32_t c) { return c == ',' || IsSpace(c); }, add);
  }
  return tags.list();
}

List AliasesOf(const Map& frontmatter) {
  DistinctTexts aliases;
  const auto add = [&aliases](std::string_view alias) { aliases.Add(Trim(alias)); };
  for (const auto& [key, value] : frontmatter) {
    if (!IsOneOf(key, "alias", "aliases")) continue;
    if (!value.is_list()) {
      ForEachPart(
          value, [](char32_t c) { return c == ','; }, add);
      continue;
    }
    // As JavaScript writes it, an empty element is "null".
    for (const Value& alias : value.list()) add(alias.is_null() ? "null" : ToText(alias));
  }
  return aliases.list();
}

List OutlinksOf(const obsidian::Outline& outline) {
  List links;
  for (const obsidian::WrittenLink& link : obsidian::FrontmatterLinks(outline.frontmatter)) {
    if (!link.is_markdown) links.push_back(Outlink(link));
  }
  for (const bool embeds : {false, true}) {
    for (const obsidian::WrittenLink& link : outline.links) {
      if (link.embed == embeds) links.push_back(Outlink(link));
    }
  }
  return links;
}

// The first part of `name` that has the form of a day, which need not exist.
std::string DigitsOfDay(std::string_view name) {
  for (const std::string_view form : {"0000-00-00", "00000000"}) {
    for (std::size_t at = 0; at < name.size(); ++at) {
      std::string digits(name.substr(at, form.size()));
      if (!syntax::dataview::HasForm(digits, form)) continue;
      std::erase(digits, '-');
      return digits;
    }
  }
  return "";
}

Value DayOf(const Fields& fields, std::string_view name) {
  for (const auto& [key, values] : fields) {
    if (values[0].is_date() && IsOneOf(key, "date", "day")) return values[0];
  }
  const std::string digits = DigitsOfDay(name);
  const auto day =
      calendar::MakeDay(calendar::DigitsAt(digits, 0, 4), calendar::DigitsAt(digits, 4, 2),
                        calendar::DigitsAt(digits, 6, 2));
  return day ? Value(calendar::StartOfDay(*day)) : Value();
}

void AddLinesOutsideItems(std::string_view text, const obsidian::Outline& outline, Fields& fields) {
  auto item = outline.items.begin();
  int line = 0;
  int after_items = 0;  // The line after those of the items so far.
  for (std::size_t at = outline.body, counted = 0; (at = text.find("::", at)) != index::kNowhere;) {
    line += static_cast<int>(index::CountLineBreaks(Span{counted, at}.In(text)));
    for (; item != outline.items.end() && item->line <= line; ++item) {
      after_items = std::max(after_items, item->line + item->line_count);
    }
    const Span span = {index::LineBegin(text, at), index::LineEnd(text, at)};
    if (line >= after_items) fields.AddLine(span.In(text));
    at = counted = span.end;
  }
}

index::ViewRecord PageRecord(std::string_view path, const obsidian::Outline& outline, Fields fields,
                             Value outlinks) {
  index::ViewRecord record{.kind = kPageRecord};
  const List tags = TagsOf(outline);
  record.attributes = {{"path", path},
                       {"etags", tags},
                       {"aliases", AliasesOf(outline.frontmatter)},
                       {"outlinks", std::move(outlinks)},
                       {"frontmatter", outline.frontmatter}};
  record.entries = {{std::string(kPathKey), std::string(path)},
                    {std::string(kNameKey), std::string(TitleOf(path))}};
  for (const Value& tag : WithAncestors(tags)) {
    record.entries.push_back({std::string(kTagKey), FoldCase(tag.text())});
  }
  if (const Value day = Stored(DayOf(fields, TitleOf(path)), path); !day.is_null()) {
    record.attributes.Set("day", day);
    AddEntries(kDayKey, day, record.entries);
  }
  fields.AddCanonicalKeys();
  for (const auto& [name, value] : fields.ToMap()) {
    if (name == "file") continue;
    Value stored = Stored(value, path);
    AddEntries(FieldKey(name), stored, record.entries);
    record.attributes.Set(FieldKey(name), std::move(stored));
  }
  return record;
}

std::vector<index::ViewRecord> ReadPage(const index::ViewInput& input) {
  if (!input.is_page) return {};
  const obsidian::Outline outline = obsidian::ReadOutline(input.text, input.limits);
  Fields fields;
  for (const auto& [key, value] : outline.frontmatter) fields.Add(key, FromFrontmatter(value));
  std::vector<index::ViewRecord> records = ItemRecords(input.path, outline, fields);
  AddLinesOutsideItems(input.text, outline, fields);

  const Value outlinks = Stored(OutlinksOf(outline), input.path);
  records.insert(records.begin(), PageRecord(input.path, outline, std::move(fields), outlinks));
  DistinctTexts paths;
  for (const Value& link : outlinks.list()) paths.Add(link.link().path);
  for (const Value& path : paths.list()) {
    records.push_back({.kind = kLinkRecord,
                       .attributes = {{"path", path}},
                       .entries = {{std::string(kLinkKey), LinkStem(path.text())}}});
  }
  return records;
}

}  // namespace

const index::View& PageView() {
  static const index::View view = {.name = "dataview", .stamp = kVersion, .read = ReadPage};
  return view;
}

}  // namespace vaultq::engine::dataview
