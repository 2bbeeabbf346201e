// Evaluates one query's expressions on its rows, and deals with those on which a step fails.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "engine/language/evaluator.h"
#include "engine/language/run.h"
#include "engine/query/bind/bound_query.h"

namespace vaultq::engine {

class RowEvaluator {
 public:
  RowEvaluator(const BoundQuery& query, Evaluator& evaluator, const Row* outer)
      : query_(query),
        evaluator_(evaluator),
        scope_{.source = query.syntax->source.get(), .outer = outer, .in_query = true} {}

  Value operator()(const syntax::Expr& expr, const Row& row) const {
    Scope scope = scope_;
    scope.row = &row;
    return evaluator_.Evaluate(expr, scope);
  }

  // A false condition drops the row even if another one fails on it. That makes the outcome
  // independent of their order, so the planner is free to have SQL check any of them first.
  bool Passes(std::span<const syntax::Expr* const> conditions, const Row& row) const;
  void AppendSortKey(const Value& value, bool descending, std::string& key) const;

  const BoundQuery& query() const { return query_; }
  const Scope& scope() const { return scope_; }  // With no row.
  Context context() const { return evaluator_.ContextOf(scope_); }
  const Environment& environment() const { return evaluator_.environment(); }
  void CheckCancelled() const {
    if (environment().check_cancelled) environment().check_cancelled();
  }

  // Notes that a row was dropped for `failure`, and at the end says so.
  void Drop(const Failure& failure);
  void ReportDropped();

 private:
  void Warn(Diagnostic warning) const;

  const BoundQuery& query_;
  Evaluator& evaluator_;
  Scope scope_;
  std::size_t dropped_ = 0;
  std::optional<Diagnostic> first_reason_;
  std::set<std::pair<int, int>> places_warned_of_;
};

// Holds what a step keeps in memory to Limits::value_bytes.
class MemoryBudget {
 public:
  static constexpr std::size_t kEntryBytes = 64;  // What a container spends on an entry, roughly.

  explicit MemoryBudget(const Limits& limits) : most_(limits.value_bytes) {}
  void Spend(std::size_t bytes);
  void Reset() { spent_ = 0; }

 private:
  std::size_t most_;
  std::size_t spent_ = 0;
};

}  // namespace vaultq::engine
