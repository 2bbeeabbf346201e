// How to parse a text.
#pragma once

#include <string>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/dialect.h"
#include "vaultq/limits.h"

namespace vaultq {

struct ParseOptions {
  Dialect dialect = Dialect::kVaultq;
  Limits limits;
  std::string file;                             // Named in diagnostics.
  std::vector<Diagnostic>* warnings = nullptr;  // Appended to, if set.
  int first_line = 1;                           // The line of `file` on which the text starts.
  std::string view;  // Which of the queries that the text holds; by default the first.
};

}  // namespace vaultq
