// Reads the value of --now.
#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace vaultq::cli {

// An ISO 8601 date, or date and time, which is local unless it ends in Z or an offset. Nothing if
// it is malformed or outside the clock's range.
std::optional<std::chrono::system_clock::time_point> ParseTimestamp(std::string_view text);

}  // namespace vaultq::cli
