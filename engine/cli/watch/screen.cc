// Overwrites line by line, as clearing the screen first would flicker.
#include "engine/cli/watch/screen.h"

#include <algorithm>
#include <limits>
#include <string>

#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

constexpr std::string_view kHome = "\x1b[H";
constexpr std::string_view kEraseBelow = "\x1b[J";

std::string WithoutColor(std::string_view text) {
  std::string plain;
  bool in_escape = false;
  for (const char c : text) {
    in_escape |= c == '\x1b';
    if (!in_escape) plain += c;
    in_escape &= c != 'm';
  }
  return plain;
}

}  // namespace

std::size_t RowsTaken(std::string_view text, std::size_t columns) {
  constexpr std::size_t kWidestTab = 8;
  std::size_t rows = 0;
  for (const std::string_view line : Split(text, '\n')) {
    const std::size_t width =
        DisplayWidth(WithoutColor(line)) + kWidestTab * std::ranges::count(line, '\t');
    rows += std::max<std::size_t>(1, (width + columns - 1) / columns);
  }
  return rows;
}

void Redraw(std::string_view title, std::string_view text, std::size_t spare_rows, Stream& out) {
  constexpr std::size_t kOwnRows = 4;  // The title, a gap, the count of what is cut, the cursor.
  const auto [columns, rows] = out.size();
  std::size_t room = rows == 0 ? std::numeric_limits<std::size_t>::max()
                               : rows - std::min(rows, kOwnRows + spare_rows);
  std::string frame(kHome);
  const auto add = [&frame, columns = columns](std::string_view line) {
    frame.append(kEraseLine);
    if (RowsTaken(line, columns) > 1) frame.append(kEraseBelow);  // It wraps into old text.
    frame.append(line).push_back('\n');
  };
  add(out.Paint(ClipEnd(title, columns), Color::kDim));
  add("");
  const std::vector<std::string_view> lines = Split(text, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::size_t needed = std::max<std::size_t>(1, RowsTaken(lines[i], columns));
    if (needed > room + (i + 1 == lines.size() ? 1 : 0)) {
      add(out.Paint("and " + Counted(lines.size() - i, "more line"), Color::kDim));
      break;
    }
    room -= std::min(room, needed);
    add(lines[i]);
  }
  out.Write(frame.append(kEraseBelow));
  out.Flush();
}

}  // namespace vaultq::cli
