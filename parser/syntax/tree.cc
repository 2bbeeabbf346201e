#include "parser/syntax/tree.h"

#include <algorithm>
#include <array>

#include "parser/diagnostics.h"

namespace vaultq::syntax {

Diagnostic LocatedIn(const Source& source, Span span, Diagnostic diagnostic) {
  diagnostic = Located(std::move(diagnostic), source.text, span);
  diagnostic.file = source.file;
  diagnostic.line += source.first_line - 1;
  return diagnostic;
}

const Step* Query::Find(Step::Kind kind) const {
  const auto found = std::ranges::find(steps, kind, &Step::kind);
  return found == steps.end() ? nullptr : &*found;
}

bool IsAggregate(const Expr& expr) {
  static constexpr std::array<std::string_view, 6> kNames = {"count", "sum", "avg",
                                                             "min",   "max", "list"};
  return expr.kind == Expr::Kind::kCall && expr.operands.size() <= 1 &&
         std::find(kNames.begin(), kNames.end(), expr.name) != kNames.end();
}

}  // namespace vaultq::syntax
