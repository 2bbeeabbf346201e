// What a dialect's trees mean, as a table. The evaluator walks a tree and asks the table about
// each node; the planner asks it what a test can do. Neither knows a dialect.
//
// Entries throw a Failure without a position, and the evaluator adds the node's.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/comparison.h"
#include "parser/syntax/tree.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine {

struct Advisor;
struct Builtin;
struct QueryRules;
struct Scope;
class Run;

// Where an entry is called.
struct Context {
  Run& run;
  const Scope& scope;

  const Limits& limits() const;
};

// Marks the name of a call whose argument is an aggregate. No source can write it.
inline constexpr std::string_view kOfAggregate = "/aggregate";

struct Callee {
  const Builtin* builtin = nullptr;
  bool is_strict = false;  // It takes null as "" or 0 rather than giving null, and brackets lists.
};

// How `and` and `or` work.
enum class Logic {
  kGivesOperand,  // They stop at the operand that decides, and give it.
  kGivesBoolean,  // They stop there, and give a boolean.
  kEvaluatesAll,  // They never stop early, and give a boolean.
};

struct Meaning {
  // Truth.
  bool (*is_true)(const Value& value) = nullptr;
  bool (*is_true_in_template)(const Value& value) = is_true;
  Logic logic = Logic::kGivesOperand;
  bool not_keeps_null = false;

  // Operators.
  Value (*negate)(const Value& operand, const Context& context) = nullptr;
  Value (*binary)(syntax::BinaryOp op, const Value& left, const Value& right,
                  const Context& context) = nullptr;

  // `x.name` and `x[key]`: nothing for what is absent, which is then null unless `on_absent_member`
  // throws.
  std::optional<Value> (*member)(const Value& object, std::string_view name,
                                 const Context& context) = nullptr;
  std::optional<Value> (*index)(const Value& object, const Value& key,
                                const Context& context) = nullptr;
  void (*on_absent_member)(const Value& object, const Value& key) = nullptr;
  // The value of a name that is no attribute and no variable. Without this, null.
  Value (*absent_name)(const syntax::Expr& name, const Context& context) = nullptr;

  // Appends the text that a template or inline expression shows.
  void (*print)(const Value& value, const Context& context, std::string& out) = nullptr;
  // Appends bytes that compare as the value sorts, and are the same just if it falls in the same
  // group. No key may be a prefix of another. Without this, AppendSortKey, inverted if descending.
  void (*sort_key)(const Value& value, bool descending, const Context& context,
                   std::string& key) = nullptr;

  // Functions. Those that an app added are tried after these.
  Callee (*find_function)(std::string_view name) = nullptr;
  std::vector<std::string_view> (*function_names)() = nullptr;  // For hints.
  bool checks_calls_late = false;  // A wrong name or count is an error only if evaluated.
  bool has_aggregates = false;     // After a group step, sum(x) and its like are of all members.

  // For the planner, about a tree whose constants are folded. `can_fail` is asked of each node that
  // is a kMember, kIndex, kNegate, kBinary or kCall, and leaves the node's operands aside.
  bool (*can_fail)(const syntax::Expr& node) = nullptr;
  std::optional<Comparison> (*as_comparison)(const syntax::Expr& test) = nullptr;

  // How it sees the vault and shapes a result; null for the index's own objects and plain rows.
  const QueryRules* queries = nullptr;
  const Advisor* advisor = nullptr;  // What tells its users of likely mistakes; may be null.
};

using MeaningFinder = const Meaning& (*)(Dialect dialect);

}  // namespace vaultq::engine
