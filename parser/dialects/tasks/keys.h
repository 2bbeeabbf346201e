// What tasks are sorted and grouped by.
#pragma once

#include "parser/dialects/tasks/cursor.h"

namespace vaultq::syntax::tasks {

// What follows `sort by`.
Term ReadSortKey(Cursor cursor);
// What follows `group by`: a task's heading, or a list of them.
Term ReadGroupKey(Cursor cursor);

}  // namespace vaultq::syntax::tasks
