// What a template shows for a value.
#include "engine/language/print.h"

#include <algorithm>
#include <span>
#include <utility>

#include "engine/dialects/vaultq/meaning.h"
#include "engine/language/bounds.h"
#include "engine/language/markdown_cell.h"

namespace vaultq::engine {
namespace {

void AppendCell(std::string_view text, std::string& out) {
  AppendMarkdownCell(text, out);
  if (out.ends_with('\\')) out += ' ';
  out += '|';
}

void AppendTable(std::span<const Value> rows, const Limits& limits, std::string& out) {
  Map columns;
  for (const Value& row : rows) {
    for (const auto& entry : row.map()) columns.Set(entry.first, {});
  }
  if (columns.empty()) return;
  // Rows that share no keys make far more cells than they hold values.
  CheckBytes(out.size() + rows.size() * columns.size(), limits);
  out += '|';
  for (const auto& column : columns) AppendCell(column.first, out);
  out += "\n|";
  for (std::size_t i = 0; i < columns.size(); ++i) out += "--|";
  for (const Value& row : rows) {
    out += "\n|";
    for (const auto& column : columns) AppendCell(ToText(row[column.first]), out);
  }
}

void AppendMarkdown(const Value& value, const Limits& limits, std::string& out) {
  if (value.is_map()) return AppendTable({&value, 1}, limits, out);
  if (!value.is_list()) {
    out += ToText(value);
    return;
  }
  const List& items = value.list();
  if (std::all_of(items.begin(), items.end(), [](const Value& item) { return item.is_map(); })) {
    return AppendTable(items, limits, out);
  }
  std::string_view bullet = "- ";
  for (const Value& item : items) out.append(std::exchange(bullet, "\n- ")).append(ToText(item));
}

}  // namespace

void PrintMarkdown(const Value& value, const Context& context, std::string& out) {
  if (value.is_text()) return AppendWithin(value.text(), context.limits(), out);
  AppendMarkdown(value, context.limits(), out);
  CheckBytes(out.size(), context.limits());
}

}  // namespace vaultq::engine
