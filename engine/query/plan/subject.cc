#include "engine/query/plan/subject.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/language/builtin.h"
#include "engine/language/operators.h"
#include "engine/query/bind/bound_query.h"
#include "engine/query/bind/uses.h"

namespace vaultq::engine {
namespace {

using index::Given;
using index::Kind;
using syntax::Expr;

// A row with one attribute at most, directly or on the page that it leads to.
class SubjectRow final : public Row {
 public:
  SubjectRow(const Subject& subject, const std::optional<Value>& value)
      : subject_(subject), value_(value) {}

  std::optional<Value> Find(std::string_view name) const override {
    return subject_.via.empty() && name == subject_.name ? value_ : std::nullopt;
  }
  Value ToValue() const override { return Map(); }
  RowPtr Follow(std::string_view name) const override {
    if (name != subject_.via) return nullptr;
    return std::make_shared<SubjectRow>(Subject{.name = subject_.name}, value_);
  }

 private:
  Subject subject_;
  const std::optional<Value>& value_;
};

bool LeadsToPage(const Expr& expr, Kind kind) {
  if (expr.kind != Expr::Kind::kAttribute) return false;
  return (expr.name == "page" && !index::TableOf(kind).is_file()) ||
         (expr.name == "target" && kind == Kind::kLink);
}

class SubjectFinder {
 public:
  explicit SubjectFinder(const PlanContext& context) : context_(context) {}

  std::variant<Subject, std::string> Find(const Expr& expr) {
    Visit(expr);
    if (!obstacle_.empty()) return obstacle_;
    if (!subject_) return "it is constant, but fails";
    return *subject_;
  }

 private:
  void Found(Subject subject) {
    if (subject_ && subject_ != subject) obstacle_ = "it reads several attributes at once";
    subject_ = subject;
  }

  void Visit(const Expr& expr) {
    if (expr.kind == Expr::Kind::kMember && LeadsToPage(expr.operands[0], context_.kind)) {
      return VisitFollowed(expr);
    }
    if (expr.kind == Expr::Kind::kIndex && LeadsToPage(expr.operands[0], context_.kind)) {
      obstacle_ = "it reads a page by a computed name";
    } else if (expr.kind == Expr::Kind::kAttribute) {
      VisitAttribute(expr);
    } else if (expr.kind == Expr::Kind::kCurrent) {
      obstacle_ = "it reads the whole object";
    } else if (expr.kind == Expr::Kind::kQuery) {
      obstacle_ = "its embedded query runs for each row";
    } else if (expr.kind == Expr::Kind::kCall &&
               context_.words.DependenceOf(expr.name) != Dependence::kArguments) {
      VisitDependentCall(expr);
    }
    for (const Expr& operand : expr.operands) Visit(operand);
  }

  void VisitDependentCall(const Expr& call) {
    const Builtin* builtin = context_.meaning().find_function(call.name).builtin;
    if (builtin != nullptr && !builtin->reads.empty()) return Found({.name = builtin->reads});
    obstacle_ = fmt::format("{} depends on more than its arguments", call.name);
  }

  void VisitAttribute(const Expr& expr) {
    if (!expr.or_variable && context_.words.IsCalledBare(expr.name)) {
      obstacle_ = fmt::format("'{}' is both an attribute and a function", expr.name);
    }
    Found({.name = expr.name});
  }

  // With no such page or attribute, the step is taken on the page's name or on null instead, which
  // gives the same only if it is a lenient one and text has no such member.
  void VisitFollowed(const Expr& expr) {
    if (expr.name == "length" || context_.meaning().can_fail(expr)) {
      obstacle_ = fmt::format("'{}' may not be a page's attribute", context_.TextOf(expr));
    }
    Found({expr.operands[0].name, expr.name});
  }

  const PlanContext& context_;
  std::optional<Subject> subject_;
  std::string obstacle_;
};

}  // namespace

std::variant<Subject, std::string> SubjectOf(const Expr& expr, const PlanContext& context) {
  return SubjectFinder(context).Find(expr);
}

bool IsSubject(const Expr& expr, const Subject& subject) {
  if (expr.name != subject.name) return false;
  return subject.via.empty() ? expr.kind == Expr::Kind::kAttribute : IsFollowed(expr);
}

const BuiltinAttribute* PlainBuiltin(Kind kind, std::string_view name, const PlanContext& context) {
  const BuiltinAttribute* builtin = FindBuiltin(kind, name);
  return builtin != nullptr && !context.reading.catalog.IsDefined(kind, name) ? builtin : nullptr;
}

index::SqlValue ToSql(const Subject& subject, const PlanContext& context) {
  ObjectReader& objects = context.reading.objects;
  const Kind kind = context.kind;
  const std::string_view name = subject.name;
  if (!subject.via.empty()) {
    return index::DerivedAttribute(name, subject.via == "page" ? Given::kId : Given::kTargetAsId,
                                   [&objects, name](const index::Record& key) {
                                     const ObjectPtr file = objects.FindFile(index::FileOf(key.id));
                                     return file ? file->Find(name) : std::nullopt;
                                   });
  }
  if (FindBuiltin(kind, name) == nullptr && index::TableOf(kind).Has("attributes"))
    return index::OwnAttribute(name);
  const BuiltinAttribute* builtin = PlainBuiltin(kind, name, context);
  if (builtin != nullptr && builtin->column != nullptr)
    return {index::Sql(builtin->column->sql), builtin->column->type};
  if (builtin != nullptr && (name == "text" || name == "snippet")) {
    return index::DerivedAttribute(name, Given::kIdAndSlice,
                                   [&objects, kind, builtin](const index::Record& key) {
                                     return builtin->get(Object(objects, kind, key));
                                   });
  }
  return index::DerivedAttribute(name, Given::kId,
                                 [&objects, kind, name](const index::Record& key) {
                                   const ObjectPtr object = objects.Find(kind, key.id);
                                   return object ? object->Find(name) : std::nullopt;
                                 });
}

Value EvaluateOn(const Expr& expr, const Subject& subject, const std::optional<Value>& value,
                 const PlanContext& context) {
  const SubjectRow row(subject, value);
  Scope scope = context.scope;
  scope.row = &row;
  return context.evaluator.Evaluate(expr, scope);
}

}  // namespace vaultq::engine
