// What a text looks like, as a date.
#pragma once

#include <string_view>

namespace vaultq::engine::advice {

inline constexpr std::size_t kDaySize = 10;

enum class DateShape {
  kNone,
  kDay,    // 2024-03-14
  kTimed,  // 2024-03-14T09:30, or with a space.
  kOther,  // March 3 2020, 05/31/2023, 2024-3-4, [[2024-03-04]]
};

DateShape ShapeOf(std::string_view text);

constexpr bool IsDate(DateShape shape) {
  return shape == DateShape::kDay || shape == DateShape::kTimed;
}

}  // namespace vaultq::engine::advice
