// Shares the terminal's width among columns, and prints them.
#include "engine/cli/output/table.h"

#include <algorithm>

#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

constexpr std::size_t kGap = 2;
constexpr std::size_t kComfortableWidth = 28;  // Optional columns go before others get narrower.
constexpr std::size_t kNarrowestWidth = 4;     // Below this, lines wrap instead.

using Widths = std::vector<std::size_t>;

std::size_t NaturalWidth(const Column& column) {
  std::size_t width = DisplayWidth(column.header);
  for (const Cell& cell : column.cells) width = std::max(width, DisplayWidth(cell.text));
  return width;
}

// The width of a line if no column is wider than `cap`.
std::size_t LineWidth(const Widths& widths, std::size_t cap) {
  std::size_t total = kGap * (widths.size() - 1);
  for (const std::size_t width : widths) total += std::min(width, cap);
  return total;
}

void DropOptionalColumns(std::vector<Column>& columns, Widths& widths, std::size_t limit) {
  for (std::size_t i = columns.size(); i-- > 0 && LineWidth(widths, kComfortableWidth) > limit;) {
    if (!columns[i].optional || columns.size() == 1) continue;
    columns.erase(columns.begin() + i);
    widths.erase(widths.begin() + i);
  }
}

// Narrows the widest columns first, so that dates and numbers stay whole.
void Squeeze(Widths& widths, std::size_t limit) {
  std::size_t cap = std::max(std::min(std::ranges::max(widths), limit), kNarrowestWidth);
  while (cap > kNarrowestWidth && LineWidth(widths, cap) > limit) --cap;
  std::size_t spare = limit - std::min(limit, LineWidth(widths, cap));
  for (std::size_t& width : widths) {
    if (width <= cap) continue;
    width = cap + (spare > 0 ? 1 : 0);
    if (spare > 0) --spare;
  }
}

template <typename CellOf>
void PrintLine(const std::vector<Column>& columns, const Widths& widths, CellOf cell_of,
               Stream& out) {
  std::size_t spaces = 0;  // Owed before the next text, so that no line ends in them.
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Cell& cell = cell_of(columns[i]);
    const std::string text = (columns[i].keep_end ? ClipStart : ClipEnd)(cell.text, widths[i]);
    const std::size_t padding = widths[i] - DisplayWidth(text);
    if (columns[i].align_right) spaces += padding;
    if (!text.empty()) {
      out.buffer().append(spaces, ' ').append(out.Paint(text, cell.color));
      spaces = 0;
    }
    spaces += kGap + (columns[i].align_right ? 0 : padding);
  }
  out.Write("\n");
}

void PrintHeading(const Heading& heading, Stream& out) {
  const std::string text = std::string(heading.level + 1, '#') + " " + heading.text;
  const std::size_t limit = out.size().columns;
  out.Write(out.Paint(limit > 0 ? ClipEnd(text, limit) : text, Color::kCyan) + "\n");
}

}  // namespace

void PrintTable(std::vector<Column> columns, Stream& out, std::span<const Heading> headings) {
  if (columns.empty()) return;
  Widths widths;
  for (const Column& column : columns) widths.push_back(NaturalWidth(column));
  if (const std::size_t limit = out.size().columns; limit > 0) {
    DropOptionalColumns(columns, widths, limit);
    Squeeze(widths, limit);
  }
  const auto header = [](const Column& column) { return Cell{column.header, Color::kBold}; };
  PrintLine(columns, widths, header, out);
  for (std::size_t row = 0; row < columns[0].cells.size() && out.error() == 0; ++row) {
    if (!headings.empty() && headings[0].row == row) out.Write("\n");
    for (; !headings.empty() && headings[0].row == row; headings = headings.subspan(1)) {
      PrintHeading(headings[0], out);
    }
    const auto cell = [row](const Column& column) -> const Cell& { return column.cells[row]; };
    PrintLine(columns, widths, cell, out);
  }
}

}  // namespace vaultq::cli
