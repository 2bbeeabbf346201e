// What passes between the stages of a running query.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "engine/language/evaluator.h"
#include "engine/query/bind/bound_query.h"
#include "engine/query/objects/object.h"

namespace vaultq::engine {

struct Item {
  RowPtr row;
  ObjectPtr origin;  // The object that the row was made from; null for a group.
};

// Takes the next item, and says whether it wants more.
using Sink = std::function<bool(Item)>;

// Evaluates one query's expressions on its rows.
class RowEvaluator {
 public:
  RowEvaluator(Evaluator& evaluator, const Scope& scope) : evaluator_(evaluator), scope_(scope) {}

  Value operator()(const syntax::Expr& expr, const Row& row) const {
    Scope scope = scope_;
    scope.row = &row;
    return evaluator_.Evaluate(expr, scope);
  }

  // A false condition drops the row even if another one fails on it. That makes the outcome
  // independent of their order, so the planner is free to have SQL check any of them first.
  bool Passes(std::span<const Condition> conditions, const Row& row) const;

  const Environment& environment() const { return evaluator_.environment(); }
  void CheckCancelled() const {
    if (environment().check_cancelled) environment().check_cancelled();
  }

 private:
  Evaluator& evaluator_;
  Scope scope_;
};

// Holds what a stage keeps in memory to Limits::value_bytes.
class MemoryBudget {
 public:
  explicit MemoryBudget(const Limits& limits) : most_(limits.value_bytes) {}

  void Spend(std::size_t bytes);
  void Reset() { spent_ = 0; }

 private:
  std::size_t most_;
  std::size_t spent_ = 0;
};

// Hands `sink` the rows that the `flatten` clauses make of `item`. False if it wants no more.
bool Flatten(std::span<const syntax::Named> clauses, const Item& item, const RowEvaluator& evaluate,
             const Sink& sink);

}  // namespace vaultq::engine
