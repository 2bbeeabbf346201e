// How a view names a column: file.NAME, formula.NAME, note.NAME, or a bare NAME.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "parser/syntax/tree.h"

namespace vaultq::engine::base {

struct Id {
  enum class Kind { kFile, kFormula, kNote };

  static Id Read(std::string_view written);

  // The same for each spelling of an id, and for no other: less "note.", wherever that is clear.
  std::string ColumnName() const;
  std::string DefaultHeading() const;
  // What gives its value, or null and a warning if that fails.
  syntax::Expr Cell(Span span) const;

  Kind kind;
  std::string name;
};

syntax::Expr CallOf(std::string_view function, Span span, std::vector<syntax::Expr> arguments);
// `expr`, but null and a warning if it fails.
syntax::Expr Guarded(syntax::Expr expr);

}  // namespace vaultq::engine::base
