// Names, and paths that start at them. A path reads a row one attribute at a time for as long as
// it can, since a row computes some attributes only when they are named.
#include <fmt/core.h>

#include "engine/language/bounds.h"
#include "engine/language/left_out.h"
#include "engine/language/operators.h"
#include "engine/language/run.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {

using Kind = Expr::Kind;

namespace {

RowPtr Follow(const Row* row, std::string_view name) {
  return row && (name == "page" || name == "target") ? row->Follow(name) : nullptr;
}

// A left-out attribute of `object`, from the page that it was made of, if any.
std::optional<Value> FindInPage(const Value& object, std::string_view name, Notes& notes) {
  if (object["tag"] != "page" || !object["ref"].is_text()) return std::nullopt;
  const RowPtr page = notes.LookUpPage(object["ref"].text());
  return page && page->Get("ref") == object["ref"] ? page->Find(name) : std::nullopt;
}

// As FindMember, for a name that is left out of pages.
std::optional<Value> FindLeftOut(const Value& object, std::string_view name, syntax::Access access,
                                 const Run& run) {
  if (!object.is_list() || access != syntax::Access::kLenient) {
    std::optional<Value> own = FindMember(object, name, access);
    return own ? std::move(own) : FindInPage(object, name, run.notes());
  }
  List members;
  std::size_t bytes = 0;
  for (const Value& item : object.list()) {
    bytes += members.emplace_back(FindLeftOut(item, name, access, run).value_or(Value())).weight();
    CheckBytes(bytes, run.limits());
  }
  return members;
}

Diagnostic UnknownVariable(const std::string& name, const Map& variables, const Row* row) {
  const Value object = row ? row->ToValue() : Value();
  std::vector<std::string_view> known;
  for (const auto& entry : variables) known.push_back(entry.first);
  if (object.is_map()) {
    for (const auto& entry : object.map()) known.push_back(entry.first);
  }
  const auto nearest = NearestName(name, known);
  return {.code = Code::kUnknownName,
          .message = fmt::format("no variable named '{}'", name),
          .hint = nearest ? fmt::format("try '{}'", *nearest) : ""};
}

}  // namespace

// What a step of a path applies to: a row if there is one, else a value.
struct Run::Subject {
  static Subject Of(const Row* row, RowPtr owner = nullptr) {
    if (row == nullptr) return {};
    if (const Value* wrapped = row->Wrapped()) return {.value = *wrapped};
    return {.row = row, .owner = std::move(owner)};
  }

  // The page that the attribute `name` of `origin` stands for, if it does.
  static std::optional<Subject> Followed(const Row* origin, std::string_view name) {
    RowPtr page = Follow(origin, name);
    if (!page) return std::nullopt;
    return Subject{.row = page.get(), .owner = std::move(page), .value = origin->Get(name)};
  }

  std::optional<Value> Find(std::string_view name, syntax::Access access, const Run& run) const {
    if (!row && IsLeftOutOfPages(name)) return FindLeftOut(value, name, access, run);
    std::optional<Value> found = row ? row->Find(name) : std::nullopt;
    return found ? std::move(found) : FindMember(value, name, access);
  }

  Value Member(std::string_view name, syntax::Access access, const Run& run) const {
    if (row || IsLeftOutOfPages(name)) {
      if (std::optional<Value> found = Find(name, access, run)) return *std::move(found);
    }
    return row ? Value() : ApplyMember(value, name, access);
  }

  const Row* row = nullptr;
  RowPtr owner;
  Value value;  // With a row that was followed, its name: `page.length` is still that of a text.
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
    if (expr.name == "page" && CurrentPage()) return CurrentPage()->ToValue();
  } else if (scope.row) {
    if (std::optional<Value> found = scope.row->Find(expr.name)) return found;
    if (const Value* object = scope.row->Wrapped(); object && IsLeftOutOfPages(expr.name)) {
      if (std::optional<Value> found = FindInPage(*object, expr.name, notes())) return found;
    }
  }
  if (expr.kind == Kind::kAttribute && !expr.or_variable) return std::nullopt;
  const Value* variable = FindVariable(expr.name);
  return variable ? std::optional(*variable) : std::nullopt;
}

Value Run::ReadName(const Expr& expr, const Scope& scope) {
  if (std::optional<Value> found = FindName(expr, scope)) return *std::move(found);
  if (expr.kind == Kind::kVariable) return expr.name == "config" ? Value(Map()) : Value();
  if (expr.kind == Kind::kAttribute) {
    const bool is_call = !expr.or_variable && environment_.functions.IsCalledBare(expr.name);
    return is_call ? Invoke(expr, scope, {}) : Value();
  }
  if (expr.access != syntax::Access::kStrict || scope.in_query) return {};
  FailAt(expr, scope, UnknownVariable(expr.name, environment_.variables, scope.row));
}

RowPtr Run::LookUp(const Value& name) const {
  if (name.is_null()) return nullptr;
  const std::string text = ToText(name);
  std::string_view reference = Trim(text);
  if (!reference.starts_with("[[") || !reference.ends_with("]]")) return notes().LookUpPage(text);
  reference = reference.substr(2, reference.size() - 4);
  return notes().LookUpPage(reference.substr(0, reference.find('|')));
}

Run::Subject Run::Resolve(const Expr& expr, const Scope& scope) {
  const Level level = Descend(expr, scope);
  switch (expr.kind) {
    case Kind::kCurrent:
      return Subject::Of(scope.row);
    case Kind::kOuter:
      return Subject::Of(scope.outer);
    case Kind::kVariable:
      if (expr.name != "page" || assigned_.contains(expr.name) || !CurrentPage()) break;
      return Subject::Of(CurrentPage());
    case Kind::kName:
      if (assigned_.contains(expr.name)) break;
      [[fallthrough]];
    case Kind::kAttribute:
      if (auto page = Subject::Followed(scope.row, expr.name)) return *std::move(page);
      break;
    case Kind::kMember: {
      const Subject base = Resolve(expr.operands[0], scope);
      if (auto page = Subject::Followed(base.row, expr.name)) return *std::move(page);
      return {.value =
                  Placed(expr, scope, [&] { return base.Member(expr.name, expr.access, *this); })};
    }
    case Kind::kCall: {
      if (expr.name != "lookup" || expr.operands.size() != 1) break;
      const Value name = Evaluate(expr.operands[0], scope);
      const RowPtr page = Placed(expr, scope, [&] { return LookUp(name); });
      return Subject::Of(page.get(), page);
    }
    default:
      break;
  }
  return {.value = Evaluate(expr, scope)};
}

Value Run::ReadStep(const Expr& step, const Scope& scope) {
  const Subject subject = Resolve(step.operands[0], scope);
  if (step.kind == Kind::kMember) {
    return Placed(step, scope, [&] { return subject.Member(step.name, step.access, *this); });
  }
  const Value key = Evaluate(step.operands[1], scope);
  return Placed(step, scope, [&] {
    if (key.is_text() && (subject.row || IsLeftOutOfPages(key.text())))
      return subject.Member(key.text(), step.access, *this);
    const bool is_unnamed_row = subject.row && subject.value.is_null();
    return ApplyIndex(is_unnamed_row ? subject.row->ToValue() : subject.value, key, step.access);
  });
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
  if (expr.kind == Kind::kMember) return subject.Find(expr.name, expr.access, *this).has_value();
  const Value key = Evaluate(expr.operands[1], scope);
  return (subject.row ? subject.row->Find(ToText(key)) : FindIndex(subject.value, key, expr.access))
      .has_value();
}

}  // namespace vaultq::engine
