#include "engine/language/run.h"

#include "engine/language/bounds.h"
#include "engine/language/operators.h"
#include "parser/value/convert.h"

namespace vaultq::engine {

using Kind = Expr::Kind;

void FailAt(const Expr& expr, const Scope& scope, Diagnostic error) {
  if (error.line > 0 || !error.file.empty() || scope.source == nullptr) {
    throw Failure(std::move(error));
  }
  const Span span = expr.focus.size() > 0 ? expr.focus : expr.span;
  throw Failure(syntax::LocatedIn(*scope.source, span, std::move(error)));
}

const Limits& Context::limits() const { return run.limits(); }

void Run::FailTooDeep(const Expr& expr, const Scope& scope) const {
  FailAt(expr, scope,
         LimitPassed("the nesting of all running templates and queries", "syntax_depth",
                     limits().syntax_depth));
}

Value Run::Evaluate(const Expr& expr, const Scope& scope) {
  const Level level = Descend(expr, scope);
  switch (expr.kind) {
    case Kind::kLiteral:
      return expr.value;
    case Kind::kList:
    case Kind::kMap:
      return Collection(expr, scope);
    case Kind::kCurrent:
      return scope.row ? scope.row->AsValue() : Value();
    case Kind::kOuter:
      return scope.outer ? scope.outer->AsValue() : Value();
    case Kind::kAttribute:
    case Kind::kVariable:
    case Kind::kName:
      return ReadName(expr, scope);
    case Kind::kMember:
    case Kind::kIndex:
      return ReadStep(expr, scope);
    case Kind::kDefined:
      return IsDefined(expr.operands[0], scope);
    case Kind::kNegate:
      return Negate(expr, scope);
    case Kind::kNot:
      return Not(expr, scope);
    case Kind::kIsTrue:
      return Test(expr.operands[0], scope);
    case Kind::kAnd:
    case Kind::kOr:
      return Junction(expr, scope);
    case Kind::kElvis:
    case Kind::kCoalesce:
      return Chain(expr, scope);
    case Kind::kBinary:
      return Binary(expr, scope);
    case Kind::kConditional:
      return Evaluate(expr.operands[Test(expr.operands[0], scope) ? 1 : 2], scope);
    case Kind::kCall:
      return CallNode(expr, scope);
    case Kind::kLambda:
      return MakeLambda(expr, scope);
    case Kind::kParameter:
      return ReadParameter(expr, scope);
    case Kind::kApply:
      return ApplyNode(expr, scope);
    case Kind::kNameOrCall:
      return NameOrCall(expr, scope);
    case Kind::kQuery:
    case Kind::kPageText:
      return FromNotes(expr, scope);
    case Kind::kPrint:
    case Kind::kSequence:
    case Kind::kIf:
    case Kind::kEach:
    case Kind::kLet:
    case Kind::kFor:
    case Kind::kAssign:
    case Kind::kKeep:
    case Kind::kScope:
    case Kind::kFail:
      break;
  }
  std::string text;
  Write(expr, scope, text);
  return text;
}

bool Run::Test(const Expr& expr, const Scope& scope) {
  return MeaningOf(scope).is_true(Evaluate(expr, scope));
}

Value Run::Not(const Expr& expr, const Scope& scope) {
  const Meaning& meaning = MeaningOf(scope);
  const Value operand = Evaluate(expr.operands[0], scope);
  return operand.is_null() && meaning.not_keeps_null ? Value() : Value(!meaning.is_true(operand));
}

Value Run::Negate(const Expr& expr, const Scope& scope) {
  const Value operand = Evaluate(expr.operands[0], scope);
  return Placed(expr, scope, [&] { return MeaningOf(scope).negate(operand, {*this, scope}); });
}

const Value* Run::Held(const Expr& expr, const Scope& scope) const {
  if (expr.kind == Kind::kLiteral) return &expr.value;
  if (expr.kind == Kind::kCurrent) return scope.row ? scope.row->Wrapped() : nullptr;
  if (expr.kind != Kind::kVariable && expr.kind != Kind::kName) return nullptr;
  const auto found = assigned_.find(expr.name);
  return found == assigned_.end() ? nullptr : &found->second;
}

Value Run::Binary(const Expr& expr, const Scope& scope) {
  Value storage[2];
  // Evaluating the right side could assign to a variable on the left.
  const Value& left = Held(expr.operands[1], scope)
                          ? Borrow(expr.operands[0], scope, storage[0])
                          : storage[0] = Evaluate(expr.operands[0], scope);
  const Value& right = Borrow(expr.operands[1], scope, storage[1]);
  return Placed(expr, scope, [&] {
    Value result = MeaningOf(scope).binary(expr.op, left, right, {*this, scope});
    return result.type() > Value::Type::kText ? Bounded(std::move(result), limits())
                                              : std::move(result);
  });
}

Value Run::Junction(const Expr& expr, const Scope& scope) {
  const Meaning& meaning = MeaningOf(scope);
  if (meaning.logic == Logic::kGivesOperand) return Chain(expr, scope);
  const bool decisive = expr.kind == Kind::kOr;
  bool is_decided = false;
  for (const Expr& operand : expr.operands) {
    is_decided |= Test(operand, scope) == decisive;
    if (is_decided && meaning.logic != Logic::kEvaluatesAll) break;
  }
  return is_decided == decisive;
}

// The first operand that decides, else the last.
Value Run::Chain(const Expr& expr, const Scope& scope) {
  const Meaning& meaning = MeaningOf(scope);
  for (std::size_t i = 0; i + 1 < expr.operands.size(); ++i) {
    Value value = Evaluate(expr.operands[i], scope);
    const bool decides = expr.kind == Kind::kCoalesce
                             ? !value.is_null()
                             : meaning.is_true(value) != (expr.kind == Kind::kAnd);
    if (decides) return value;
  }
  return Evaluate(expr.operands.back(), scope);
}

List Run::EvaluateOperands(const Expr& expr, const Scope& scope) {
  List values;
  values.reserve(expr.operands.size());
  std::size_t weight = 0;
  for (const Expr& operand : expr.operands) {
    weight += values.emplace_back(Evaluate(operand, scope)).weight();
    Placed(expr, scope, [&] { CheckBytes(weight, limits()); });
  }
  return values;
}

Value Run::Collection(const Expr& expr, const Scope& scope) {
  List values = EvaluateOperands(expr, scope);
  return Placed(expr, scope, [&] {
    if (expr.kind == Kind::kList) return Bounded(std::move(values), limits());
    Map map;
    for (std::size_t i = 0; i < values.size(); i += 2) {
      map.Set(ToText(values[i]), std::move(values[i + 1]));
    }
    return Bounded(std::move(map), limits());
  });
}

Value Run::FromNotes(const Expr& expr, const Scope& scope) {
  const Level level = Descend(expr, scope, kQueryCost);
  CheckCancelled();
  return Placed(expr, scope, [&]() -> Value {
    if (expr.kind == Kind::kPageText) return notes().ReadPage(expr.name);
    return Bounded(notes().RunQuery(expr.query, scope), limits());
  });
}

std::shared_ptr<const Regex> Run::CompileRegex(const std::string& pattern,
                                               Regex::Case letter_case) {
  return regexes_.at(static_cast<std::size_t>(letter_case)).Get(pattern, [&] {
    return OrThrow(Regex::Compile(pattern, letter_case, limits()));
  });
}

}  // namespace vaultq::engine
