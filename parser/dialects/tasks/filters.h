// Filters, as tests of a task's attributes (engine/dialects/tasks/task_row.h). Each gives a
// boolean.
#pragma once

#include <optional>
#include <string_view>

#include "parser/dialects/tasks/cursor.h"

namespace vaultq::syntax::tasks {

// Called with an operator such as "before" and the words for the days, which only a clock can make
// sense of. It gives the first and the last day that pass.
inline constexpr std::string_view kDaysFunction = "filter/days";

// Nothing if the first word starts no filter.
std::optional<Expr> ReadFilter(Cursor cursor);
// Filters joined by NOT, XOR, AND and OR. Nothing unless it starts with a delimiter or NOT.
std::optional<Expr> ReadCombination(Cursor cursor);

// Fails if the cursor is at `filter by function`, `sort by function` or `group by function`.
void RefuseJavaScript(Cursor cursor);
// For a first word that starts nothing. `expected` is "a filter" or the like.
[[noreturn]] void FailUnknown(Cursor cursor, std::string_view expected);

}  // namespace vaultq::syntax::tasks
