// Replaces what a terminal shows.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/cli/output/stream.h"

namespace vaultq::cli {

// Draws `title` and as many lines of `text` as fit above `spare_rows`, and leaves the cursor below
// them. It sets no mode of the terminal, so a program that is killed has nothing to restore.
void Redraw(std::string_view title, std::string_view text, std::size_t spare_rows, Stream& out);

// The rows that `text`, which may be coloured, takes on a terminal of so many columns.
std::size_t RowsTaken(std::string_view text, std::size_t columns);

}  // namespace vaultq::cli
