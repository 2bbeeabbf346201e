// What the planner works with while it plans the scan of one kind.
#pragma once

#include "engine/language/evaluator.h"
#include "engine/language/run.h"
#include "engine/query/objects/catalog.h"
#include "engine/query/objects/object.h"
#include "index/query/sql.h"
#include "index/search/full_text.h"
#include "index/views/view_reader.h"
#include "parser/diagnostics.h"

namespace vaultq::engine {

// One run's view of the index.
struct Reading {
  index::Database& database;
  ObjectReader objects;
  Catalog catalog;
  // Throws if there is no full-text index yet, whereupon the run is repeated with one.
  std::function<index::FullText()> full_text;
  // Likewise, if the view is missing or out of date.
  std::function<index::ViewReader(const index::View&)> view;
};

struct PlanContext {
  Reading& reading;
  Evaluator& evaluator;
  Scope scope;  // Of the query, with no row.
  Vocabulary words;
  index::Kind kind = index::Kind::kPage;  // Unless a view is scanned.

  const Meaning& meaning() const { return words.meaning; }
  std::string_view TextOf(const syntax::Expr& expr) const {
    return expr.span.In(scope.source->text);
  }
};

using Outcome = Explanation::Outcome;

}  // namespace vaultq::engine
