// What the planner is told of a test: whether it can fail, and where its rows can be looked up.
#pragma once

#include <optional>

#include "engine/language/meaning.h"
#include "index/views/view.h"

namespace vaultq::engine::dataview {

bool CanFail(const syntax::Expr& node);

// Records outside which `test` is not true, of pages or else of tasks.
std::optional<index::Lookup> LookupFor(const syntax::Expr& test, bool of_tasks,
                                       const Context& context);

}  // namespace vaultq::engine::dataview
