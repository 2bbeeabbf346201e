// Calls: making them, and checking them before any row is read.
#include <fmt/core.h>

#include "engine/language/bounds.h"
#include "engine/language/builtin.h"
#include "engine/language/run.h"

namespace vaultq::engine {

using Kind = Expr::Kind;

namespace {

Diagnostic UnknownFunction(const std::string& name, const FunctionLibrary& functions) {
  const std::vector<FunctionInfo> known = functions.Describe();
  std::vector<std::string_view> names;
  names.reserve(known.size());
  for (const FunctionInfo& function : known) names.push_back(function.name);
  const auto nearest = NearestName(name, names);
  return {.code = Code::kUnknownFunction,
          .message = fmt::format("no function named '{}'", name),
          .hint = nearest ? fmt::format("try '{}'", *nearest) : ""};
}

Diagnostic WrongCount(std::string_view name, std::size_t given, Arity arity,
                      std::string_view signature) {
  const std::string wanted = arity.least == arity.most ? std::to_string(arity.least)
                             : arity.most == Arity::kAny
                                 ? fmt::format("at least {}", arity.least)
                                 : fmt::format("{} to {}", arity.least, arity.most);
  return {.code = Code::kMisuse,
          .message = fmt::format("{} takes {} argument{}, not {}", syntax::BaseName(name), wanted,
                                 wanted == "1" ? "" : "s", given),
          .hint = signature.empty() ? "" : fmt::format("write {}", signature)};
}

Diagnostic AggregateOutsideGroup(std::string_view name) {
  return {.code = Code::kMisuse,
          .message = fmt::format("this {}() is an aggregate, which belongs in the select, having "
                                 "or order by of a query with group by",
                                 name),
          .hint = name == "count"
                      ? "add 'group by KEY', or count a whole result with count({QUERY})"
                      : "add 'group by KEY', or list a whole result with {QUERY}.ATTRIBUTE"};
}

// A function that accepts the call: exactly one of the two is set.
struct Callee {
  const Builtin* builtin = nullptr;
  const Function* added = nullptr;
};

Callee Choose(const std::string& name, std::size_t count, const FunctionLibrary& functions) {
  if (name == "list" || (count == 0 && name == "count")) throw Failure(AggregateOutsideGroup(name));
  if (const Builtin* builtin = FindBuiltin(name)) {
    if (builtin->arity.Allows(count)) return {.builtin = builtin};
    throw Failure(WrongCount(name, count, builtin->arity, builtin->signature));
  }
  const Function* added = functions.FindAdded(name);
  if (added == nullptr) throw Failure(UnknownFunction(name, functions));
  const Arity arity = {added->min_arguments, added->max_arguments};
  if (arity.Allows(count)) return {.added = added};
  throw Failure(WrongCount(name, count, arity, added->info.signature));
}

Value CallAdded(const Function& function, std::span<const Value> arguments) {
  Diagnostic error = {.code = Code::kEvaluation};
  try {
    Result<Value> result = function.call(arguments);
    if (result) return *std::move(result);
    error = result.error();
  } catch (const std::exception& exception) {
    error.message = exception.what();
  } catch (...) {
    error.message = "it threw an exception";
  }
  error.severity = Severity::kError;
  error.message = fmt::format("{}: {}", function.info.name, error.message);
  throw Failure(std::move(error));
}

bool CountsQuery(const Expr& call) {
  if (call.operands.size() != 1 || call.operands[0].kind != Kind::kQuery) return false;
  return !call.operands[0].query->render &&
         (call.name == "count" || call.name == "length" || call.name == "size");
}

void CheckTree(const Expr& expr, const Scope& scope, const FunctionLibrary& functions,
               bool in_group) {
  if (expr.query) CheckCalls(*expr.query, functions);
  const bool aggregates = in_group && syntax::IsAggregate(expr);
  if (expr.kind == Kind::kCall && !aggregates && !expr.checked_late) {
    Placed(expr, scope, [&] { Choose(expr.name, expr.operands.size(), functions); });
  }
  for (const Expr& operand : expr.operands) CheckTree(operand, scope, functions, in_group);
}

}  // namespace

Value Run::CallNode(const Expr& expr, const Scope& scope) {
  if (CountsQuery(expr)) {
    const Level level = Descend(expr, scope, kQueryCost);
    CheckCancelled();
    return Placed(expr, scope, [&] { return notes().CountQuery(expr.operands[0].query, scope); });
  }
  std::array<Value, 3> few;
  if (expr.operands.size() > few.size()) return Invoke(expr, scope, EvaluateOperands(expr, scope));
  std::size_t count = 0;
  // As for a longer list, the arguments count as one value; here before any is copied.
  std::size_t held_bytes = 0;
  for (const Expr& operand : expr.operands) {
    const Value* held = Held(operand, scope);
    if (held && held->is_text()) held_bytes += held->text().size();
  }
  if (held_bytes > limits().value_bytes) {
    FailAt(expr, scope, LimitPassed("the value", "value_bytes", limits().value_bytes));
  }
  for (const Expr& operand : expr.operands) few[count++] = Evaluate(operand, scope);
  return Invoke(expr, scope, {few.data(), count});
}

Value Run::NameOrCall(const Expr& expr, const Scope& scope) {
  List arguments = EvaluateOperands(expr, scope);
  if (std::optional<Value> variable = FindName(expr, scope)) return *std::move(variable);
  // Such a call cannot be written with no argument, only with an empty one.
  if (arguments == List{""}) {
    const Builtin* builtin = FindBuiltin(expr.name);
    const Function* added = environment_.functions.FindAdded(expr.name);
    if (builtin ? builtin->arity.most == 0 || builtin->called_bare
                : added && added->max_arguments == 0) {
      arguments.clear();
    }
  }
  return Invoke(expr, scope, arguments);
}

Value Run::Invoke(const Expr& expr, const Scope& scope, std::span<const Value> arguments) {
  return Placed(expr, scope, [&] {
    const Callee callee = Choose(expr.name, arguments.size(), environment_.functions);
    if (callee.added) return Bounded(CallAdded(*callee.added, arguments), limits());
    Call call(*callee.builtin, expr.name.ends_with(syntax::kStrictVariant), arguments, *this,
              scope);
    return Bounded(call.Make(), limits());
  });
}

void CheckCalls(const syntax::Program& program, const FunctionLibrary& functions) {
  CheckTree(program.root, {.source = program.source.get()}, functions, /*in_group=*/false);
}

void CheckCalls(const syntax::Query& query, const FunctionLibrary& functions) {
  const auto check = [&](const Expr& expr, bool in_group = false) {
    CheckTree(expr, {.source = query.source.get()}, functions, in_group);
  };
  const bool grouped = !query.group_by.empty();
  for (const auto& item : query.flatten) check(item.expr);
  for (const Expr& condition : query.where) check(condition);
  for (const auto& item : query.group_by) check(item.expr);
  for (const Expr& condition : query.having) check(condition, grouped);
  for (const auto& item : query.select) check(item.expr, grouped);
  for (const auto& key : query.order_by) check(key.expr, grouped);
  if (query.limit) check(*query.limit);
  if (query.offset) check(*query.offset);
}

}  // namespace vaultq::engine
