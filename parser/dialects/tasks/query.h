// The grammar of the Obsidian Tasks plugin's queries. Instructions come in any order, and lower to
// the same steps: filter, sort, limit, and then group by the list of headings and sort the groups.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "parser/dialects/tasks/instructions.h"
#include "parser/syntax/tree.h"
#include "vaultq/limits.h"

namespace vaultq::syntax::tasks {

// What a group, and a row of the result, calls its list of headings.
inline constexpr std::string_view kGroups = "groups";

// A query's `details`.
struct Details {
  // Throws `error` at a span of the query's source, in the instruction that it lies in.
  [[noreturn]] void Fail(Span span, Diagnostic error) const;

  std::vector<Instruction> instructions;  // The source's lines, but for the default order.
  std::optional<std::size_t> group_limit;
  bool shows_tree = false;
  bool shows_group_count = false;
};

// The query that `instructions` make, with a source of its own. Throws Failure. A preset, or an
// instruction with a placeholder, is passed over: only a vault can say what it stands for.
Query ReadQuery(std::vector<Instruction> instructions, const Limits& limits);

}  // namespace vaultq::syntax::tasks
