// The rows of GitHub's tables, in which a pipe inside [[ ]] does not end a cell.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"

namespace vaultq::index {

// The trimmed cells of the line `row` of `text`.
std::vector<Span> SplitCells(std::string_view text, Span row);

// Whether the line `rule` is dashes and pipes with as many columns as the line `head`.
bool StartsTable(std::string_view text, Span head, Span rule);

// The attribute that a column with this heading gives.
std::string ColumnKey(std::string_view heading);

}  // namespace vaultq::index
