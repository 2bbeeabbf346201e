// The one attribute that an expression reads, and that attribute in SQL.
//
// An expression that reads one attribute and nothing else of the row is a function of that
// attribute's value. SQL can then hand the value to the evaluator and get the very answer that the
// evaluator would have reached on the whole row, whatever the value's type or the dialect.
#pragma once

#include <string>
#include <variant>

#include "engine/query/objects/builtins.h"
#include "engine/query/plan/context.h"
#include "index/query/expressions.h"

namespace vaultq::engine {

struct Subject {
  std::string_view via;  // "page" or "target" for `page.X` and `target.X`; else empty.
  std::string_view name;

  bool operator==(const Subject&) const = default;
};

// The subject of the folded `expr`, or why it has none.
std::variant<Subject, std::string> SubjectOf(const syntax::Expr& expr, const PlanContext& context);

// Whether `expr` is just the subject.
bool IsSubject(const syntax::Expr& expr, const Subject& subject);

// The attribute, if it is built in and no note has replaced it on any object of the kind.
const BuiltinAttribute* PlainBuiltin(index::Kind kind, std::string_view name,
                                     const PlanContext& context);

index::SqlValue ToSql(const Subject& subject, const PlanContext& context);

// The value of `expr` for a row whose subject is `value`, or is absent.
Value EvaluateOn(const syntax::Expr& expr, const Subject& subject,
                 const std::optional<Value>& value, const PlanContext& context);

}  // namespace vaultq::engine
