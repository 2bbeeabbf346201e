// The days that a date filter names, in words such as "next week" or "3 days before friday".
#pragma once

#include <optional>
#include <string_view>

#include "engine/language/calendar/days.h"

namespace vaultq::engine::tasks {

struct DayRange {
  calendar::Day first;
  calendar::Day last;
};

// A calendar period, or else the first one or two dates among any other words.
std::optional<DayRange> ReadSpokenDays(std::string_view text, calendar::Day today);

}  // namespace vaultq::engine::tasks
