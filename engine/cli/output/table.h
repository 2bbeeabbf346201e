// Aligned columns that fit the terminal.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "engine/cli/output/stream.h"

namespace vaultq::cli {

struct Cell {
  std::string text;  // Printable, on one line.
  Color color = Color::kNone;
};

struct Column {
  std::string header;
  std::vector<Cell> cells;
  bool align_right = false;
  bool keep_end = false;  // Of a cell that is too wide, as for a path.
  bool optional = false;  // Left out rather than squeeze the others.
};

struct Heading {
  std::size_t row = 0;    // The first below it.
  std::size_t level = 0;  // 0 is the outermost.
  std::string text;       // Printable, on one line.
};

// Every column has the same number of cells, and `headings` are in order.
void PrintTable(std::vector<Column> columns, Stream& out, std::span<const Heading> headings = {});

}  // namespace vaultq::cli
