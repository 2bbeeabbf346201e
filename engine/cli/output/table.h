// Aligned columns that fit the terminal.
#pragma once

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

// Every column has the same number of cells.
void PrintTable(std::vector<Column> columns, Stream& out);

}  // namespace vaultq::cli
