// How the rows of a result are meant to be shown.
#pragma once

#include <string>
#include <vector>

namespace vaultq {

struct Layout {
  std::vector<std::string> columns;  // The names in every row; empty if rows are whole objects.
  // The columns that give the headings above a row, outermost first. A list gives one an item.
  std::vector<std::string> headings;
  // Where rows are tasks: the columns with the character in the box, and with the text after it.
  std::string box;
  std::string text;
};

}  // namespace vaultq
