// What is behind a descriptor, if that is a terminal.
#pragma once

#include <cstddef>
#include <optional>

namespace vaultq::cli {

struct WindowSize {
  std::size_t columns = 0;
  std::size_t rows = 0;
};

bool IsTerminal(int descriptor);

// Nothing if it is no terminal, or one that does not tell.
std::optional<WindowSize> WindowSizeOf(int descriptor);

}  // namespace vaultq::cli
