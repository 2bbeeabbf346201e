// Dates and timestamps as ISO 8601 text.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace vaultq::engine {

using Date = std::chrono::sys_days;

inline constexpr std::size_t kDateSize = 10;

// The real date that `text` gives as yyyy-MM-dd, alone or before a `T` or space and a time.
std::optional<Date> ReadDate(std::string_view text);
// The last part of the name in a link to a daily note, such as [[Journal/2024-03-04|Monday]]. Any
// other text is given back as it is.
std::string_view WithoutLink(std::string_view text);
std::string DateText(Date date);

// The number that `count` digits at `offset` spell; -1 if they are not all there.
int DigitsAt(std::string_view text, std::size_t offset, std::size_t count);

}  // namespace vaultq::engine
