// What an expression's value depends on, besides constants, variables, the clock and the vault.
#pragma once

#include <vector>

#include "engine/language/library.h"
#include "parser/syntax/tree.h"

namespace vaultq::engine {

struct Uses {
  std::vector<const syntax::Expr*> attributes;  // The nodes that name one of the current object's.
  bool whole_row = false;                       // It may read any of them.
  // The longest paths that start at @outer and name what they read, and whether it reads others.
  std::vector<const syntax::Expr*> outer_paths;
  bool whole_outer = false;
  bool impure = false;
};

Uses UsesOf(const syntax::Expr& expr, const Vocabulary& words);
Uses UsesOf(const syntax::Query& query, const Vocabulary& words);

}  // namespace vaultq::engine
