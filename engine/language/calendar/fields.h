// The parts of a date by their names, as `due.year` reads one.
#pragma once

#include <optional>
#include <string_view>

#include "engine/language/calendar/dates.h"

namespace vaultq::engine::calendar {

inline std::optional<int> FieldNamed(std::string_view name, WallTime wall) {
  if (name == "year") return YearOf(wall.day);
  if (name == "month") return MonthOf(wall.day);
  if (name == "day") return DayOfMonth(wall.day);
  if (name == "hour") return wall.hour();
  if (name == "minute") return wall.minute();
  if (name == "second") return wall.second();
  if (name == "millisecond") return wall.millisecond();
  return std::nullopt;
}

}  // namespace vaultq::engine::calendar
