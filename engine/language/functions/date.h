// Dates as vaultq's own functions take them: ISO 8601 text.
#pragma once

#include <optional>
#include <string_view>

#include "engine/language/calendar/days.h"

namespace vaultq::engine {

// The real date that `text` gives as yyyy-MM-dd, alone or before a `T` or space and a time.
std::optional<calendar::Day> ReadDate(std::string_view text);
// The last part of the name in a link to a daily note, such as [[Journal/2024-03-04|Monday]]. Any
// other text is given back as it is.
std::string_view WithoutLink(std::string_view text);

}  // namespace vaultq::engine
