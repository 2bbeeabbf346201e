// The names that queries, settings and the lines of tasks have in common.
#pragma once

#include <array>
#include <string_view>

namespace vaultq::syntax::tasks {

// In the order of sorting. Those from kDone on count as done.
enum class StatusType { kInProgress, kTodo, kOnHold, kDone, kCancelled, kNonTask };
inline constexpr std::array<std::string_view, 6> kStatusTypes = {
    "IN_PROGRESS", "TODO", "ON_HOLD", "DONE", "CANCELLED", "NON_TASK"};

// By rank.
inline constexpr std::array<std::string_view, 6> kPriorities = {"highest", "high", "medium",
                                                                "none",    "low",  "lowest"};
inline constexpr int kNoPriority = 3;

// In the order in which they are written.
inline constexpr std::array<std::string_view, 6> kDates = {"created", "start",     "scheduled",
                                                           "due",     "cancelled", "done"};
// What a task has in place of a day that does not exist.
inline constexpr std::string_view kInvalidDate = "invalid";

// Of the result.
inline constexpr std::string_view kColumns[] = {
    "file",          "line",        "groups",     "description",   "status",
    "statusName",    "statusType",  "priority",   "urgency",       "tags",
    "dependsOn",     "createdDate", "startDate",  "scheduledDate", "dueDate",
    "cancelledDate", "doneDate",    "recurrence", "onCompletion",  "id",
    "heading",       "blockId"};

}  // namespace vaultq::syntax::tasks
