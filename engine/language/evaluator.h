// Gives a syntax tree its meaning. The planner is only ever a faster way to the same answers.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "engine/language/library.h"
#include "engine/language/notes.h"
#include "parser/syntax/tree.h"
#include "parser/value/row.h"
#include "vaultq/limits.h"

namespace vaultq::engine {

// What stays the same for one run of a query, expression or template.
struct Environment {
  Notes& notes;
  const FunctionLibrary& functions;
  Limits limits;
  std::chrono::system_clock::time_point now;
  Map variables;
  std::function<RowPtr()> page;           // @page, fetched when first named. May be empty.
  std::function<void()> check_cancelled;  // Throws Failure to stop the run. May be empty.
  std::function<void(Diagnostic)> warn;   // May be empty.
  std::function<void(std::string_view, const Value&)> keep_global;  // May be empty.
};

struct Arguments;

// Where an expression is evaluated. It borrows all that it points to.
struct Scope {
  const syntax::Source* source = nullptr;  // What the expression's spans refer to.
  const Row* row = nullptr;                // `.`; null if there is none.
  const Row* outer = nullptr;              // @outer
  bool in_query = false;                   // A name that the row lacks is then never an error.
  const Arguments* arguments = nullptr;    // Those of the innermost lambda.
};

// One run's evaluator, for one thread. Errors are thrown as Failure, with a position.
class Evaluator {
 public:
  explicit Evaluator(Environment environment);
  ~Evaluator();

  const Environment& environment() const;

  Value Evaluate(const syntax::Expr& expr, const Scope& scope);
  // For calling an entry of a Meaning. It borrows `scope`.
  Context ContextOf(const Scope& scope);

  // The text that the `render` clause of `query` makes of `rows`.
  std::string RenderRows(const syntax::Query& query, List rows);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Throws for a call that cannot succeed, such as one of an unknown function, so that the mistake
// shows even where no row reaches it. Descends into embedded queries. Aggregates pass.
void CheckCalls(const syntax::Program& program, const FunctionLibrary& functions);
void CheckCalls(const syntax::Query& query, const FunctionLibrary& functions);

}  // namespace vaultq::engine
