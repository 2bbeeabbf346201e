// Completing a task as the Tasks plugin does, but with no change beyond what that takes.
#pragma once

#include "engine/edit/change/first_line.h"
#include "engine/language/calendar/days.h"

namespace vaultq::edit {

enum class Completion {
  kNone,      // It was done already.
  kTicked,    // Perhaps with its next occurrence above it.
  kFollowed,  // Its next occurrence is below it, and takes over the lines that follow.
  kRemoved,   // Its line is gone, or has become the next occurrence.
};

// Throws if it recurs and its next date cannot be told.
Completion Complete(const Page& page, const Holder& task, const tasks::Settings& settings,
                    engine::calendar::Day today, Edits& edits);

}  // namespace vaultq::edit
