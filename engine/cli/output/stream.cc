// Buffered output straight to write(2).
#include "engine/cli/output/stream.h"

#include <fmt/core.h>

#include <cerrno>
#include <charconv>
#include <utility>

#include "engine/cli/platform/system.h"
#include "engine/cli/platform/terminal.h"

namespace vaultq::cli {

Stream::Stream(int descriptor, const std::optional<std::string>& color)
    : descriptor_(descriptor),
      is_terminal_(IsTerminal(descriptor)),
      can_redraw_(is_terminal_ && Environment("TERM") != "dumb"),
      colored_(color == "always" || (color != "never" && can_redraw_ && !Environment("NO_COLOR"))) {
}

void Stream::Flush() {
  if (error_ == 0 && !WriteAll(descriptor_, buffer_)) error_ = errno;
  buffer_.clear();
}

void Stream::Hold() {
  Flush();
  holding_ = true;
}

std::string Stream::Release() {
  holding_ = false;
  return std::exchange(buffer_, {});
}

Stream::Size Stream::size() const {
  if (const auto window = is_terminal_ ? WindowSizeOf(descriptor_) : std::nullopt) {
    return {window->columns, window->rows};
  }
  Size size{.columns = is_terminal_ ? 80U : 0U};
  const std::string columns = Environment("COLUMNS").value_or("");
  std::from_chars(columns.data(), columns.data() + columns.size(), size.columns);
  return size;
}

std::string Stream::Paint(std::string_view text, Color color) const {
  constexpr int kAnsiCodes[] = {0, 1, 2, 31, 32, 33, 35, 36};
  if (!colored_ || color == Color::kNone || text.empty()) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", kAnsiCodes[static_cast<int>(color)], text);
}

}  // namespace vaultq::cli
