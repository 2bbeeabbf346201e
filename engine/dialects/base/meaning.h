// Obsidian's Bases. A query is a base's YAML, and an expression is a formula.
//
//   values/    the types, their texts and their order
//   files/     what the index keeps of a file, and what links reach
//   formulas/  operators, fields, functions and methods
//   views/     YAML to a query's steps, look-ups for its filters, and its result
#pragma once

#include "engine/language/meaning.h"

namespace vaultq::engine {

const Meaning& BaseMeaning();

}  // namespace vaultq::engine
