// The columns of a table, by the kind of its rows.
#include "engine/cli/output/columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "engine/cli/output/display_text.h"
#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

// A layout lists attributes, which are optional if they end in `?`, and these stand-ins.
constexpr std::string_view kBox = "[]";      // A task's state.
constexpr std::string_view kHeadline = "=";  // Headline().
constexpr std::string_view kOwn = "*";       // What the notes define on at least half of the rows.
constexpr std::string_view kAllOwn = "**";   // All that the notes define.
constexpr std::string_view kLocation = "@";  // FILE:LINE.

struct KindLayout {
  std::string_view kind;
  std::string_view columns;
};

constexpr KindLayout kLayouts[] = {
    {"task", "[] name deadline @"},
    {"page", "name * tags?"},
    {"item", "name * @"},
    {"paragraph", "text @"},
    {"header", "level name @"},
    {"link", "toPage toFile alias? @"},
    {"tag", "name parent page"},
    {"taskstate", "state count @"},
    {"anchor", "name @"},
    {"aspiring-page", "name @"},
    {"attachment", "name size contentType? lastModified?"},
};
constexpr std::string_view kRecordLayout = "name ** @";  // Table rows and data blocks.
constexpr std::string_view kMixedLayout = "tag = * @";

// The built-in attributes, which the stand-ins for the notes' own leave out.
constexpr std::string_view kBuiltIn[] = {
    "tag",  "ref",         "page",   "pos",      "tags",    "itags",        "file",  "line",
    "name", "section",     "text",   "parent",   "state",   "done",         "level", "tableref",
    "size", "contentType", "folder", "basename", "created", "lastModified", "perm"};

struct KeyCount {
  std::string_view key;
  std::size_t rows = 0;  // On which it is not null.
};

std::vector<KeyCount> CountKeys(std::span<const Row> rows) {
  std::vector<KeyCount> counts;
  std::unordered_map<std::string_view, std::size_t> places;
  for (const Row& row : rows) {
    for (const auto& [key, value] : row.value.map()) {
      const auto [place, is_new] = places.try_emplace(key, counts.size());
      if (is_new) counts.push_back({key});
      if (!value.is_null()) ++counts[place->second].rows;
    }
  }
  return counts;
}

// The sixteen digits of a third or a score would crowd out the other columns.
std::string TableText(const Value& value) {
  constexpr std::size_t kMostDecimals = 8;  // Enough for a coordinate.
  std::string text = PrintableLine(DisplayText(value));
  const std::size_t point = text.find('.');
  if (!value.is_number() || point == text.npos || text.size() - point - 1 <= kMostDecimals) {
    return text;
  }
  const double number = value.number();
  const bool is_plain = std::abs(number) >= 0.01 && text.find('e') == text.npos;
  return is_plain ? fmt::format("{:.4f}", number) : fmt::format("{:.5g}", number);
}

Column AttributeColumn(std::span<const Row> rows, std::string_view name) {
  Column column{.header = PrintableLine(name)};
  bool any_number = false;
  bool any_other = false;
  for (const Row& row : rows) {
    const Value& value = row.value[name];
    any_number |= value.is_number();
    any_other |= !value.is_number() && !value.is_null();
    column.cells.push_back({TableText(value)});
  }
  column.align_right = any_number && !any_other;
  return column;
}

Cell Box(const std::string& state, bool is_done) {
  const Color open_color = state == " " ? Color::kNone : Color::kYellow;
  return {PrintableLine("[" + state + "]"), is_done ? Color::kGreen : open_color};
}

Cell BoxCell(const Row& row) { return Box(ToText(row.value["state"]), row.value["done"] == true); }

Cell HeadlineCell(const Row& row) { return {PrintableLine(Headline(row.value))}; }

Cell LocationCell(const Row& row) {
  const Value& line = row.value["line"];
  const Location location = row.location.value_or(
      Location{ToText(row.value["file"]), line.is_number() ? static_cast<int>(line.number()) : 0});
  std::string text = Printable(location.file);
  if (location.line > 0) text += fmt::format(":{}", location.line);
  return {std::move(text), Color::kMagenta};
}

Column ComputedColumn(std::span<const Row> rows, Column column, Cell (*cell_of)(const Row&)) {
  for (const Row& row : rows) column.cells.push_back(cell_of(row));
  return column;
}

void AddOwnColumns(std::span<const Row> rows, bool only_common, std::vector<Column>& columns) {
  const std::size_t most = only_common ? 5 : 12;
  std::vector<KeyCount> counts = CountKeys(rows);
  std::erase_if(counts, [&](const KeyCount& count) {
    return (only_common && 2 * count.rows < rows.size()) ||
           std::ranges::find(kBuiltIn, count.key) != std::end(kBuiltIn);
  });
  std::ranges::stable_sort(counts, std::ranges::greater(), &KeyCount::rows);
  for (std::size_t i = 0; i < std::min(most, counts.size()); ++i) {
    columns.push_back(AttributeColumn(rows, counts[i].key));
    columns.back().optional = only_common || i >= 2;
  }
}

// Empty if the rows are not whole objects.
std::string_view LayoutOf(std::span<const Row> rows) {
  const Value& kind = rows.front().value["tag"];
  bool mixed = false;
  for (const Row& row : rows) {
    if (!row.value["tag"].is_text() || !row.value["itags"].is_list()) return {};
    mixed |= row.value["tag"] != kind;
  }
  if (mixed) return kMixedLayout;
  const auto* layout = std::ranges::find(kLayouts, kind.text(), &KindLayout::kind);
  return layout != std::end(kLayouts) ? layout->columns : kRecordLayout;
}

}  // namespace

std::vector<std::string> AllKeys(std::span<const Row> rows) {
  std::vector<std::string> keys;
  for (const KeyCount& count : CountKeys(rows)) keys.emplace_back(count.key);
  return keys;
}

std::vector<Column> NamedColumns(std::span<const Row> rows, std::span<const std::string> names) {
  std::vector<Column> columns;
  for (const std::string& name : names) columns.push_back(AttributeColumn(rows, name));
  return columns;
}

std::vector<Column> LaidOutColumns(std::span<const Row> rows, const Layout& layout) {
  std::vector<std::string> names = layout.columns;
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::count(layout.headings, name) > 0;
  });
  if (layout.box.empty()) return NamedColumns(rows, names);
  std::vector<Column> columns = {{}, AttributeColumn(rows, layout.text)};
  for (const Row& row : rows) {
    const std::string state = ToText(row.value[layout.box]);
    columns[0].cells.push_back(Box(state, state == "x" || state == "X"));
  }
  for (const std::string& name : names) {
    const auto has_date = [&name](const Row& row) { return row.value[name].is_date(); };
    if (name == layout.text || std::ranges::none_of(rows, has_date)) continue;
    columns.push_back(AttributeColumn(rows, name));
    columns.back().optional = true;
  }
  columns.push_back(ComputedColumn(rows, {.header = "file", .keep_end = true}, LocationCell));
  return columns;
}

std::vector<Heading> HeadingsOf(std::span<const Row> rows, const Layout& layout) {
  std::vector<Heading> headings;
  List before;
  for (std::size_t row = 0; row < rows.size() && !layout.headings.empty(); ++row) {
    List keys;
    for (const std::string& name : layout.headings) {
      const Value& key = rows[row].value[name];
      const List& parts = key.is_list() ? key.list() : List{key};
      keys.insert(keys.end(), parts.begin(), parts.end());
    }
    if (keys.empty() && !before.empty()) keys.emplace_back();  // Or it would join the group above.
    const auto first_new = std::ranges::mismatch(keys, before).in1;
    for (auto key = first_new; key != keys.end(); ++key) {
      const std::string text = PrintableLine(DisplayText(*key));
      headings.push_back(
          {row, static_cast<std::size_t>(key - keys.begin()), text.empty() ? "(none)" : text});
    }
    before = std::move(keys);
  }
  return headings;
}

std::vector<Column> UsefulColumns(std::span<const Row> rows) {
  const std::string_view layout = rows.empty() ? "" : LayoutOf(rows);
  if (layout.empty()) return NamedColumns(rows, AllKeys(rows));
  std::vector<Column> columns;
  for (const std::string_view part : Split(layout, ' ')) {
    if (part == kBox) {
      columns.push_back(ComputedColumn(rows, {}, BoxCell));
    } else if (part == kHeadline) {
      columns.push_back(ComputedColumn(rows, {.header = "name"}, HeadlineCell));
    } else if (part == kLocation) {
      columns.push_back(ComputedColumn(rows, {.header = "file", .keep_end = true}, LocationCell));
    } else if (part == kOwn || part == kAllOwn) {
      AddOwnColumns(rows, part == kOwn, columns);
    } else {
      columns.push_back(AttributeColumn(rows, part.substr(0, part.find('?'))));
      columns.back().optional = part.ends_with('?');
    }
  }
  std::erase_if(columns, [](const Column& column) {
    return std::ranges::all_of(column.cells, &std::string::empty, &Cell::text);
  });
  return columns;
}

std::string Headline(const Value& object) {
  if (object["tag"] == "task") {
    return fmt::format("[{}] {}", ToText(object["state"]), ToText(object["text"]));
  }
  for (const std::string_view key : {"text", "name", "snippet"}) {
    if (!object[key].is_null()) return CellText(object[key]);
  }
  List own;
  for (const auto& [key, value] : object.map()) {
    if (std::ranges::find(kBuiltIn, key) == std::end(kBuiltIn)) own.push_back(value);
  }
  return own.empty() ? ToText(object["ref"]) : CellText(own);
}

}  // namespace vaultq::cli
