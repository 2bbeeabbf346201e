// The queries of Obsidian's Tasks plugin. In the order of docs/tasks.md:
//
//   settings, task_line, recurrence   what a task is; pure, and shared with `update`
//   view, task_list, task_row         the tasks of a vault
//   expansion, placeholders           the instructions that run
//   filters, spoken_dates, source     which tasks pass, and how they are looked up
//   sorting, headings, groups         their order
//   markdown                          the result as text
#pragma once

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& TasksMeaning();

}  // namespace vaultq::engine
