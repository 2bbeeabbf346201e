#include "engine/dialects/base/views/ids.h"

#include <utility>

#include "engine/dialects/base/formulas/functions.h"
#include "engine/dialects/base/views/view.h"
#include "parser/dialects/base.h"
#include "parser/syntax/builder.h"

namespace vaultq::engine::base {
namespace {

using syntax::Expr;
using syntax::Operands;

// In the order of Id::Kind.
constexpr std::string_view kPrefixes[] = {"file.", "formula.", "note."};

std::string_view PrefixOf(Id::Kind kind) { return kPrefixes[static_cast<int>(kind)]; }

}  // namespace

Id Id::Read(std::string_view written) {
  for (const Kind kind : {Kind::kFile, Kind::kFormula, Kind::kNote}) {
    if (written.starts_with(PrefixOf(kind))) {
      return {kind, std::string(written.substr(PrefixOf(kind).size()))};
    }
  }
  return {Kind::kNote, std::string(written)};
}

std::string Id::ColumnName() const {
  const bool is_clear = kind == Kind::kNote && Read(name).name == name && name != kGroupColumn;
  return is_clear ? name : std::string(PrefixOf(kind)) + name;
}

std::string Id::DefaultHeading() const { return kind == Kind::kFile ? "file " + name : name; }

Expr Id::Cell(Span span) const {
  if (kind == Kind::kNote) return {.kind = Expr::Kind::kAttribute, .span = span, .name = name};
  if (kind == Kind::kFormula) {
    return Guarded(
        CallOf(syntax::base::kFormula, span, Operands(Expr{.span = span, .value = name})));
  }
  Expr field = {.kind = Expr::Kind::kMember,
                .span = span,
                .name = name,
                .operands = Operands(CallOf(syntax::base::kFile, span, {}))};
  return name == "path" || name == "name" ? field : Guarded(std::move(field));
}

Expr CallOf(std::string_view function, Span span, std::vector<Expr> arguments) {
  return {.kind = Expr::Kind::kCall,
          .span = span,
          .name = std::string(function),
          .operands = std::move(arguments)};
}

Expr Guarded(Expr expr) {
  const Span span = expr.span;
  return CallOf(kCell, span,
                Operands(Expr{.kind = Expr::Kind::kLambda,
                              .span = span,
                              .value = List(),
                              .operands = Operands(std::move(expr))}));
}

}  // namespace vaultq::engine::base
