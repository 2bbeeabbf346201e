// Names, and the paths that start at them.
#include <utility>

#include "engine/language/run.h"

namespace vaultq::engine {

using Kind = Expr::Kind;

// What a step of a path applies to. `page` is a text and yet leads to a row, so it may be both:
// `page.status` is the row's, and `page.length` the text's.
struct Run::Subject {
  static Subject Of(const Row* row) {
    if (row == nullptr) return {};
    if (const Value* wrapped = row->Wrapped()) return {.value = *wrapped};
    return {.row = row};
  }

  // The `value` of the attribute `name` of `holder`.
  static Subject Attribute(Value value, const Row* holder, std::string_view name) {
    RowPtr named = holder ? holder->Follow(name) : nullptr;
    return {.value = std::move(value), .row = named.get(), .owner = std::move(named)};
  }

  Value value;
  const Row* row = nullptr;
  RowPtr owner;
};

const Row* Run::CurrentPage() {
  if (!page_) page_ = environment_.page ? environment_.page() : nullptr;
  return page_->get();
}

const Value* Run::FindVariable(const std::string& name) const {
  const auto assigned = assigned_.find(name);
  return assigned != assigned_.end() ? &assigned->second : environment_.variables.Find(name);
}

std::optional<Value> Run::FindName(const Expr& expr, const Scope& scope) {
  if (expr.kind != Kind::kAttribute) {
    if (const auto found = assigned_.find(expr.name); found != assigned_.end())
      return found->second;
  }
  if (expr.kind == Kind::kVariable) {
    if (expr.name == "page" && CurrentPage()) return CurrentPage()->AsValue();
  } else if (scope.row) {
    if (std::optional<Value> found = scope.row->Find(expr.name)) return found;
  }
  if (expr.kind == Kind::kAttribute && !expr.or_variable) return std::nullopt;
  const Value* variable = FindVariable(expr.name);
  return variable ? std::optional(*variable) : std::nullopt;
}

Value Run::ReadName(const Expr& expr, const Scope& scope) {
  if (std::optional<Value> found = FindName(expr, scope)) return *std::move(found);
  const Meaning& meaning = MeaningOf(scope);
  if (meaning.absent_name == nullptr || expr.null_safe) return {};
  return Placed(expr, scope, [&] { return meaning.absent_name(expr, {*this, scope}); });
}

Run::Subject Run::Resolve(const Expr& expr, const Scope& scope) {
  const Level level = Descend(expr, scope);
  switch (expr.kind) {
    case Kind::kCurrent:
      return Subject::Of(scope.row);
    case Kind::kOuter:
      return Subject::Of(scope.outer);
    case Kind::kName:
      if (assigned_.contains(expr.name)) break;
      [[fallthrough]];
    case Kind::kAttribute:
      return Subject::Attribute(ReadName(expr, scope), scope.row, expr.name);
    case Kind::kMember: {
      const Subject base = Resolve(expr.operands[0], scope);
      return Subject::Attribute(TakeStep(expr, base, scope), base.row ? base.row : base.value.row(),
                                expr.name);
    }
    default:
      break;
  }
  return {.value = Evaluate(expr, scope)};
}

// `key` is that of a kIndex.
std::optional<Value> Run::FindStep(const Expr& step, const Subject& subject, const Value& key,
                                   const Scope& scope) {
  const bool is_member = step.kind == Kind::kMember;
  if (subject.row && (is_member || key.is_text())) {
    std::optional<Value> found = subject.row->Find(is_member ? step.name : key.text());
    if (found || subject.value.is_null()) return found;
  }
  const Meaning& meaning = MeaningOf(scope);
  if (is_member) return meaning.member(subject.value, step.name, {*this, scope});
  if (!subject.row || !subject.value.is_null())
    return meaning.index(subject.value, key, {*this, scope});
  return meaning.index(subject.row->AsValue(), key, {*this, scope});
}

Value Run::TakeStep(const Expr& step, const Subject& subject, const Scope& scope) {
  const bool is_member = step.kind == Kind::kMember;
  const Value key = is_member ? Value() : Evaluate(step.operands[1], scope);
  return Placed(step, scope, [&] {
    if (std::optional<Value> found = FindStep(step, subject, key, scope)) return *std::move(found);
    const auto on_absent = MeaningOf(scope).on_absent_member;
    if (on_absent && !step.null_safe) {
      const bool reads_row = subject.row && (is_member || key.is_text() || subject.value.is_null());
      on_absent(reads_row ? subject.row->AsValue() : subject.value,
                is_member ? Value(step.name) : key);
    }
    return Value();
  });
}

Value Run::ReadStep(const Expr& step, const Scope& scope) {
  return TakeStep(step, Resolve(step.operands[0], scope), scope);
}

bool Run::IsDefined(const Expr& expr, const Scope& scope) {
  if (expr.kind == Kind::kAttribute || expr.kind == Kind::kName) {
    return FindName(expr, scope).has_value();
  }
  if (expr.kind != Kind::kMember && expr.kind != Kind::kIndex) {
    Evaluate(expr, scope);  // For its errors.
    return true;
  }
  const Subject subject = Resolve(expr.operands[0], scope);
  const Value key = expr.kind == Kind::kIndex ? Evaluate(expr.operands[1], scope) : Value();
  return FindStep(expr, subject, key, scope).has_value();
}

}  // namespace vaultq::engine
