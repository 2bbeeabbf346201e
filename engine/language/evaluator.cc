#include "engine/language/evaluator.h"

#include "engine/language/run.h"

namespace vaultq::engine {

struct Evaluator::State : Run {
  using Run::Run;
};

Evaluator::Evaluator(Environment environment)
    : state_(std::make_unique<State>(std::move(environment))) {}
Evaluator::~Evaluator() = default;

const Environment& Evaluator::environment() const { return state_->environment(); }

Value Evaluator::Evaluate(const Expr& expr, const Scope& scope) {
  return state_->Evaluate(expr, scope);
}

Context Evaluator::ContextOf(const Scope& scope) { return {*state_, scope}; }

std::string Evaluator::RenderRows(const syntax::Query& query, List rows) {
  return state_->RenderRows(query, std::move(rows));
}

}  // namespace vaultq::engine
