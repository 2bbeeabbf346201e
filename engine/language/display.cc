#include "vaultq/display.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "engine/language/markdown_cell.h"
#include "parser/text/unicode.h"

namespace vaultq {
namespace {

// C1 controls, the line and paragraph separators, and bidirectional overrides and isolates.
bool IsWideControl(char32_t c) {
  return (c >= 0x80 && c <= 0x9F) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

enum class Breaks { kEscape, kKeep, kFold };

std::string Escape(std::string_view text, Breaks breaks) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; }))
    return std::string(text);
  std::string out;
  while (!text.empty()) {
    std::size_t size = 0;
    const char32_t c = NextCodePoint(text, size);
    const bool is_stray_byte = c == 0xFFFD && size == 1;
    if (c == '\n' || c == '\t') {
      if (breaks == Breaks::kFold) {
        size = std::min(text.find_first_not_of(" \t\n"), text.size());
        if (size < text.size()) out += ' ';
      } else if (breaks == Breaks::kKeep) {
        out += text[0];
      } else {
        out += c == '\n' ? "\\n" : "\\t";
      }
    } else if (c < ' ' || c == 0x7F || is_stray_byte) {
      out += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (IsWideControl(c)) {
      out += fmt::format("\\u{:04x}", static_cast<unsigned>(c));
    } else {
      out += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return out;
}

template <typename TextOf>
void AppendMarkdownRow(std::span<const std::string> columns, TextOf text_of, std::string& out) {
  for (const std::string& column : columns) {
    engine::AppendMarkdownCell(PrintableLine(text_of(column)), out += "| ");
    out += ' ';
  }
  out += "|\n";
}

}  // namespace

std::string Printable(std::string_view text) { return Escape(text, Breaks::kEscape); }
std::string PrintableLines(std::string_view text) { return Escape(text, Breaks::kKeep); }
std::string PrintableLine(std::string_view text) { return Escape(text, Breaks::kFold); }

std::string CellText(const Value& value) {
  if (!value.is_list()) return ToText(value);
  std::string text;
  for (const Value& item : value.list()) {
    if (&item != value.list().data()) text += ", ";
    text += item.is_list() ? ToJson(item) : ToText(item);
  }
  return text;
}

std::string ToMarkdownTable(const List& rows, std::span<const std::string> columns) {
  std::vector<std::string> keys;
  if (columns.empty()) {
    Map seen;
    for (const Value& row : rows) {
      if (!row.is_map()) continue;
      for (const auto& entry : row.map()) seen.Set(entry.first, {});
    }
    for (const auto& entry : seen) keys.push_back(entry.first);
    columns = keys;
  }
  std::string table;
  if (columns.empty()) return table;
  AppendMarkdownRow(
      columns, [](const std::string& name) { return name; }, table);
  AppendMarkdownRow(
      columns, [](const std::string&) { return "---"; }, table);
  for (const Value& row : rows) {
    AppendMarkdownRow(
        columns, [&row](const std::string& name) { return CellText(row[name]); }, table);
  }
  return table;
}

}  // namespace vaultq
