// Text that stays within its cell of a Markdown table.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace vaultq::engine {

// Escapes pipes, and makes line breaks spaces. If `out` then ends in a backslash, the pipe that
// closes the cell needs a space before it.
inline void AppendMarkdownCell(std::string_view text, std::string& out) {
  std::size_t backslashes = 0;
  for (const char c : text) {
    // The text's own backslashes are doubled, or one of them would undo the pipe's.
    if (c == '|') out.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    out += c == '\n' || c == '\r' ? ' ' : c;
  }
}

}  // namespace vaultq::engine
