// What the planner works with while it plans the scan of one kind.
#pragma once

#include "engine/language/evaluator.h"
#include "engine/query/objects/catalog.h"
#include "engine/query/objects/object.h"
#include "engine/query/plan/sql.h"
#include "index/search/full_text.h"
#include "parser/diagnostics.h"

namespace vaultq::engine {

// One run's view of the index.
struct Reading {
  index::Database& database;
  ObjectReader objects;
  Catalog catalog;
  // Throws if there is no full-text index yet, whereupon the run is repeated with one.
  std::function<index::FullText()> full_text;
};

struct PlanContext {
  Reading& reading;
  Evaluator& evaluator;
  Scope scope;  // Of the query, with no row.
  index::Kind kind;

  const FunctionLibrary& functions() const { return evaluator.environment().functions; }
  std::string_view TextOf(const syntax::Expr& expr) const {
    return expr.span.In(scope.source->text);
  }
};

// Whether `failure` is about the values at hand, and so would not arise for a row that is never
// looked at. The other errors end the run wherever they arise.
inline bool IsAboutValues(const Failure& failure) {
  const Code code = failure.diagnostic().code;
  return code != Code::kIndex && code != Code::kVault && code != Code::kCancelled &&
         code != Code::kLimit;
}

// SQL for the id of the file that holds the object `id`.
inline Sql FileOfSql(std::string_view id) {
  static_assert(index::kIdsPerFile == 16777216);
  return Compose("(", id, " & -16777216)");
}

}  // namespace vaultq::engine
