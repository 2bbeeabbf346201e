#include "engine/dialects/dataview/pages/list_items.h"

#include <algorithm>
#include <array>
#include <set>
#include <span>

#include "engine/dialects/dataview/pages/records.h"
#include "index/text/lines.h"
#include "parser/dialects/dataview/literals.h"

namespace vaultq::engine::dataview {
namespace {

using obsidian::kNone;
using obsidian::ListItem;

// The fields of a task that take the first value of the first of several keys.
struct Synonyms {
  std::string_view field;
  std::array<std::string_view, 4> keys;
};
constexpr Synonyms kSynonyms[] = {
    {"created", {"created", "ctime", "cday"}},
    {"due", {"due", "duetime", "dueday"}},
    {"completion", {"completed", "completion", "comptime", "compday"}},
    {"start", {"start"}},
    {"scheduled", {"scheduled"}},
};

void ApplySynonyms(const Fields& written, Map& fields) {
  for (const auto& [field, keys] : kSynonyms) {
    for (const std::string_view key : keys) {
      const Value* value = key.empty() ? nullptr : written.FirstValueOf(key);
      if (value == nullptr) continue;
      if (!value->is_null()) fields.Set(field, *value);
      break;
    }
  }
}

// Dataview drops what looks like a box even where no space follows it, and so no task starts.
std::string_view WithoutBox(const ListItem& item) {
  if (item.is_task() || !item.text.starts_with('[')) return item.text;
  const std::size_t close = item.text.find(']');
  if (close > OffsetOfCodePoint(item.text, 2) || close == index::kNowhere) return item.text;
  return item.text.substr(close + 1);
}

std::string TextOf(const ListItem& item) {
  const std::string_view lines = WithoutBox(item);
  std::string text;
  for (std::size_t at = 0; at < lines.size(); at = index::LineEnd(lines, at) + 1) {
    text.append(at > 0 ? "\n" : "").append(Trim(Span{at, index::LineEnd(lines, at)}.In(lines)));
  }
  return text;
}

std::string_view BlockIdOf(std::string_view text) {
  const std::size_t caret = text.rfind('^');
  if (caret == index::kNowhere || (caret > 0 && !index::IsOneOf(text[caret - 1], " \t\n")))
    return {};
  const auto is_id = [](char c) { return IsAsciiLetter(c) || IsAsciiDigit(c) || c == '-'; };
  return index::SkipBytes(text, caret + 1, is_id) == text.size() ? text.substr(caret + 1) : "";
}

// Those of `marks`, which are in line order, that are on the item's lines.
template <typename Mark>
std::span<const Mark> OnLinesOf(const ListItem& item, const std::vector<Mark>& marks) {
  return {std::ranges::lower_bound(marks, item.line, {}, &Mark::line),
          std::ranges::lower_bound(marks, item.line + item.line_count, {}, &Mark::line)};
}

List TagsOf(const ListItem& item, const obsidian::Outline& outline) {
  List tags;
  std::set<std::string_view> seen;
  for (const obsidian::Tag& tag : OnLinesOf(item, outline.tags)) {
    if (seen.insert(tag.name).second) tags.emplace_back('#' + std::string(tag.name));
  }
  return tags;
}

List OutlinksOf(const ListItem& item, const obsidian::Outline& outline) {
  std::vector<const obsidian::WrittenLink*> written;
  for (const auto& link : OnLinesOf(item, outline.links)) written.push_back(&link);
  std::ranges::stable_sort(written, {},
                           [](const auto* link) { return std::pair(link->line, link->embed); });
  List links;
  for (const auto* link : written) links.push_back(Outlink(*link));
  return links;
}

// For each item, whether it is or has below it a task that is not completed.
std::vector<bool> FindOpenTasks(const std::vector<ListItem>& items) {
  std::vector<bool> has_open(items.size());
  for (std::size_t i = items.size(); i-- > 0;) {
    const ListItem& item = items[i];
    if (item.is_task() && item.status != "x" && item.status != "X") has_open[i] = true;
    if (has_open[i] && item.parent != kNone) has_open[item.parent] = true;
  }
  return has_open;
}

// What is empty is left out.
Map BuiltInsOf(const ListItem& item, const std::string& text, const obsidian::Outline& outline) {
  const ListItem* outermost = &item;
  while (outermost->parent != kNone) outermost = &outline.items[outermost->parent];
  Map attributes = {{"text", text},
                    {"line", item.line},
                    {"symbol", item.marker},
                    {"lineCount", item.line_count},
                    {"list", outermost->quoted ? -1 : item.list_line}};
  if (item.parent != kNone) attributes.Set("parent", outline.items[item.parent].line);
  if (!item.children.empty()) {
    attributes.Set("children", List(item.children.begin(), item.children.end()));  // Their places.
  }
  if (const std::string_view id = BlockIdOf(text); !id.empty()) attributes.Set("blockId", id);
  if (List tags = TagsOf(item, outline); !tags.empty()) attributes.Set("tags", std::move(tags));
  if (List links = OutlinksOf(item, outline); !links.empty()) {
    attributes.Set("outlinks", std::move(links));
  }
  if (item.header != kNone) {
    attributes.Set("section", syntax::dataview::HeaderSubpath(outline.headers[item.header].text));
  }
  return attributes;
}

}  // namespace

Value Outlink(const obsidian::WrittenLink& written) {
  Value::Link link = syntax::dataview::LinkTo(written.target);
  link.display = written.display();
  link.embed = written.embed;
  return Value(std::move(link));
}

std::vector<index::ViewRecord> ItemRecords(std::string_view path, const obsidian::Outline& outline,
                                           Fields& page_fields) {
  const std::vector<ListItem>& items = outline.items;
  const std::vector<bool> has_open = FindOpenTasks(items);
  std::vector<index::ViewRecord> records;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const ListItem& item = items[i];
    std::string text = TextOf(item);
    index::ViewRecord& record = records.emplace_back(index::ViewRecord{
        item.is_task() ? kTaskRecord : kItemRecord, BuiltInsOf(item, text, outline)});

    std::ranges::replace(text, '\n', ' ');
    Fields written;
    written.AddItem(text, item.is_task());
    Map fields = written.ToMap();
    if (!written.empty()) record.attributes.Set("annotated", true);
    if (item.is_task()) {
      record.attributes.Set("status", item.status);
      record.attributes.Set("fullyCompleted", !has_open[i]);
      record.entries.push_back({std::string(kStatusKey), std::string(item.status)});
      ApplySynonyms(written, fields);
    } else {
      page_fields.Add(written);
    }
    for (const auto& [name, value] : fields) {
      Value stored = Stored(value, path);
      if (item.is_task()) AddEntries(TaskFieldKey(name), stored, record.entries);
      record.attributes.Set(FieldKey(name), std::move(stored));
    }
  }
  return records;
}

}  // namespace vaultq::engine::dataview
