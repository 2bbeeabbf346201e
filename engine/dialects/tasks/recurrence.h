// The rules by which a task recurs, such as "every 2 weeks on Monday when done".
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/calendar/days.h"

namespace vaultq::engine::tasks {

struct Recurrence {
  enum class Unit { kMinute, kHour, kDay, kWeek, kMonth, kYear };

  // "the 2nd last Friday", or with no weekday "the 15th".
  struct Nth {
    int place = 1;    // From the month's end if negative.
    int weekday = 0;  // From 1, for Monday.

    bool operator==(const Nth&) const = default;
  };

  // Nothing if `text` is no rule.
  static std::optional<Recurrence> Read(std::string_view text);

  std::string StandardText() const;
  // False if it has hours, minutes, `at`, `for` or `until`, or mixes dates with weekdays. The task
  // recurs all the same, but no next day can be given.
  bool CanBeFollowed() const;
  // The first day after `reference` on which it falls. Nothing if it cannot be followed, or there
  // is no such day before the year 10000.
  std::optional<calendar::Day> NextAfter(calendar::Day reference) const;

  std::int64_t interval = 1;
  Unit unit = Unit::kDay;
  std::set<int> weekdays;   // Of a week.
  std::set<int> months;     // Of a year.
  std::vector<Nth> days;    // Of a month.
  std::string restriction;  // From `at`, `for` or `until` on.
  bool when_done = false;   // The reference is the day on which the task is completed.
};

}  // namespace vaultq::engine::tasks
