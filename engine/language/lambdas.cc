// Lambdas: making them, calling them, and reading their parameters.
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/language/operators.h"
#include "engine/language/run.h"

namespace vaultq::engine {

// The arguments of one call, and those of the calls that its lambda was made in.
struct Arguments : std::enable_shared_from_this<Arguments> {
  Value names;
  List values;
  std::shared_ptr<const Arguments> enclosing;
};

namespace {

// It may outlive the evaluation that made it, so it keeps what its scope points to.
struct Lambda final : Closure {
  const Expr* expr = nullptr;
  Scope scope;
  RowPtr row;
  RowPtr outer;
  std::shared_ptr<const Arguments> enclosing;
  std::size_t depth = 0;  // Of the lambdas that it holds, whose destructors recurse.
};

const Lambda& LambdaOf(const Value& function) {
  return static_cast<const Lambda&>(function.function());
}

std::size_t DepthOfLambdas(const Value& value) {
  if (value.is_function()) return LambdaOf(value).depth + 1;
  if (!value.is_bound_to_run() || value.row() != nullptr) return 0;
  std::size_t depth = 0;
  if (value.is_list()) {
    for (const Value& item : value.list()) depth = std::max(depth, DepthOfLambdas(item));
  } else {
    for (const auto& entry : value.map()) depth = std::max(depth, DepthOfLambdas(entry.second));
  }
  return depth == 0 ? 0 : depth + 1;
}

}  // namespace

Value Run::MakeLambda(const Expr& expr, const Scope& scope) {
  auto lambda = std::make_shared<Lambda>();
  lambda->expr = &expr;
  if (scope.row) lambda->row = scope.row->Kept();
  if (scope.outer) lambda->outer = scope.outer->Kept();
  if (scope.arguments) lambda->enclosing = scope.arguments->shared_from_this();
  lambda->scope = {scope.source, lambda->row.get(), lambda->outer.get(), scope.in_query};
  for (const Arguments* call = scope.arguments; call; call = call->enclosing.get()) {
    for (const Value& value : call->values)
      lambda->depth = std::max(lambda->depth, DepthOfLambdas(value));
  }
  if (lambda->depth > limits().syntax_depth) {
    FailAt(expr, scope,
           LimitPassed("the function's nesting", "syntax_depth", limits().syntax_depth));
  }
  return Value(std::shared_ptr<const Closure>(std::move(lambda)));
}

Value Run::Apply(const Value& function, std::span<const Value> arguments) {
  CheckCancelled();
  const Lambda& lambda = LambdaOf(function);
  const auto call = std::make_shared<Arguments>();
  call->names = lambda.expr->value;
  const auto bound = arguments.first(std::min(arguments.size(), call->names.list().size()));
  call->values.assign(bound.begin(), bound.end());
  call->enclosing = lambda.enclosing;
  Scope scope = lambda.scope;
  scope.arguments = call.get();
  // The frames of the function that calls it count too.
  const Level level = Descend(*lambda.expr, scope, kQueryCost / 2);
  return Evaluate(lambda.expr->operands[0], scope);
}

Value Run::ApplyNode(const Expr& expr, const Scope& scope) {
  const List operands = EvaluateOperands(expr, scope);
  if (!operands[0].is_function()) {
    FailAt(expr, scope,
           {.code = Code::kEvaluation,
            .message =
                fmt::format("{} is no function, so it cannot be called", Described(operands[0]))});
  }
  return Apply(operands[0], std::span(operands).subspan(1));
}

Value Run::ReadParameter(const Expr& expr, const Scope& scope) {
  for (const Arguments* call = scope.arguments; call; call = call->enclosing.get()) {
    const List& names = call->names.list();
    for (std::size_t i = call->values.size(); i-- > 0;) {
      if (names[i].text() == expr.name) return call->values[i];
    }
  }
  return expr.operands.empty() ? Value() : Evaluate(expr.operands[0], scope);
}

}  // namespace vaultq::engine
