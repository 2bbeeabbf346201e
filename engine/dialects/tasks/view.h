// The tasks of the vault, as the index stores them.
//
// A record has what the task's line says, under the names of the result's columns. What follows
// from the statuses in the settings, or from the clock, is left to TaskRow. Each of `kIndexed` is
// also an entry, under the same name.
#pragma once

#include <array>
#include <string_view>

#include "engine/dialects/tasks/settings.h"
#include "index/views/view.h"

namespace vaultq::engine::tasks {

// The list items below a task that are no tasks are kept too, for `show tree`. So a subtree is the
// run of a file's records from a task's place up to its `end`.
enum RecordKind { kTask, kOtherItem, kOptions };

// The key of an entry that each page has whose frontmatter may hold options for its queries.
inline constexpr std::string_view kHasOptions = "options";

inline constexpr std::array<std::string_view, 6> kDateAttributes = {
    "createdDate", "startDate", "scheduledDate", "dueDate", "cancelledDate", "doneDate"};
// The field that gives the attribute at that place.
constexpr Field DateField(std::size_t place) {
  return static_cast<Field>(static_cast<std::size_t>(Field::kCreated) + place);
}
inline constexpr std::array<std::string_view, 3> kHappensAttributes = {"startDate", "scheduledDate",
                                                                       "dueDate"};

// Besides the dates. A file has one entry for `file`, on its first task.
inline constexpr std::array<std::string_view, 5> kIndexed = {"status", "tags", "id", "dependsOn",
                                                             "recurrence"};

// `now` fills in what a date in a file's name leaves out.
index::View TasksView(const Settings& settings, const Value::Date& now);

}  // namespace vaultq::engine::tasks
