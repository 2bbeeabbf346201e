// The nodes that templates are made of. They all append to one text.
#include <fmt/core.h>

#include "engine/language/operators.h"
#include "engine/language/run.h"

namespace vaultq::engine {

using Kind = Expr::Kind;

namespace {

// What a kFor calls "loop".
Map Progress(std::size_t index, std::size_t length) {
  return {{"length", length},
          {"index", index + 1},
          {"index0", index},
          {"revindex", length - index},
          {"revindex0", length - index - 1},
          {"first", index == 0},
          {"last", index + 1 == length}};
}

}  // namespace

// Gives a variable back its earlier value, or its absence, when a block ends.
class Run::Binding {
 public:
  Binding(Variables& variables, std::string name)
      : variables_(variables), name_(std::move(name)), earlier_(variables.extract(name_)) {}
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;
  ~Binding() {
    variables_.erase(name_);
    variables_.insert(std::move(earlier_));
  }

  void Set(Value value) { variables_[name_] = std::move(value); }

 private:
  Variables& variables_;
  std::string name_;
  Variables::node_type earlier_;
};

void Run::Write(const Expr& expr, const Scope& scope, std::string& out) {
  const Level level = Descend(expr, scope);
  switch (expr.kind) {
    case Kind::kSequence:
      for (const Expr& part : expr.operands) Write(part, scope, out);
      return;
    case Kind::kIf: {
      const bool holds = MeaningOf(scope).is_true_in_template(Evaluate(expr.operands[0], scope));
      return Write(expr.operands[holds ? 1 : 2], scope, out);
    }
    case Kind::kEach:
      return WriteEach(expr, scope, out);
    case Kind::kFor:
      return WriteFor(expr, scope, out);
    case Kind::kLet:
    case Kind::kScope:
      return WriteScoped(expr, scope, out);
    case Kind::kAssign:
    case Kind::kKeep:
      return Assign(expr, scope);
    case Kind::kFail:
      FailAt(expr, scope,
             {.code = Code::kEvaluation, .message = ToText(Evaluate(expr.operands[0], scope))});
    default: {
      Value storage;
      const Value& value =
          Borrow(expr.kind == Kind::kPrint ? expr.operands[0] : expr, scope, storage);
      Placed(expr, scope, [&] { MeaningOf(scope).print(value, {*this, scope}, out); });
    }
  }
}

void Run::WriteEach(const Expr& expr, const Scope& scope, std::string& out) {
  const Value items = Evaluate(expr.operands[0], scope);
  if (items.is_null()) return;
  if (!items.is_list()) {
    FailAt(expr.operands[0], scope,
           {.code = Code::kEvaluation,
            .message = fmt::format("#each needs a list, not {}", Described(items)),
            .hint = items.is_map() ? "walk its keys() or values()" : ""});
  }
  Binding variable(assigned_, expr.name);
  for (const Value& item : items.list()) {
    CheckCancelled();
    if (expr.name.empty()) {
      const ValueRow row(item);
      Write(expr.operands[1], {scope.source, &row, scope.outer, scope.in_query}, out);
    } else {
      variable.Set(item);
      Write(expr.operands[1], scope, out);
    }
  }
}

void Run::WriteFor(const Expr& expr, const Scope& scope, std::string& out) {
  const Value items = Evaluate(expr.operands[0], scope);
  const std::size_t length = items.is_list()  ? items.list().size()
                             : items.is_map() ? items.map().size()
                                              : !items.is_null();
  Binding loop(assigned_, "loop");
  for (std::size_t i = 0; i < length; ++i) {
    CheckCancelled();
    const Map::Entry* entry = items.is_map() ? &items.map().begin()[i] : nullptr;
    if (expr.value.is_text()) assigned_[expr.value.text()] = entry ? Value(entry->first) : Value(i);
    assigned_[expr.name] = entry ? entry->second : items.is_list() ? items.list()[i] : items;
    loop.Set(Progress(i, length));
    Write(expr.operands[1], scope, out);
  }
}

void Run::WriteScoped(const Expr& expr, const Scope& scope, std::string& out) {
  if (expr.kind == Kind::kLet) {
    Value value = Evaluate(expr.operands[0], scope);
    Binding variable(assigned_, expr.name);
    variable.Set(std::move(value));
    return Write(expr.operands[1], scope, out);
  }
  Variables earlier = assigned_;
  try {
    Write(expr.operands[0], scope, out);
  } catch (...) {
    assigned_.swap(earlier);
    throw;
  }
  assigned_.swap(earlier);
}

void Run::Assign(const Expr& expr, const Scope& scope) {
  Value value = Evaluate(expr.operands[0], scope);
  if (expr.kind == Kind::kKeep) {
    environment_.variables.Set(expr.name, value);
    if (environment_.keep_global) environment_.keep_global(expr.name, Detached(value));
  }
  assigned_[expr.name] = std::move(value);
}

}  // namespace vaultq::engine
