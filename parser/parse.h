// Text to syntax tree, in any dialect.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "parser/syntax/tree.h"
#include "vaultq/limits.h"

namespace vaultq {

struct ParseOptions {
  Dialect dialect = Dialect::kVaultq;
  Limits limits;
  std::string file;                             // Named in diagnostics.
  std::vector<Diagnostic>* warnings = nullptr;  // Appended to, if set.
  int first_line = 1;                           // The line of `file` on which the text starts.
};

// No tree is deeper than Limits::syntax_depth, so code that walks one may recurse.
Result<std::shared_ptr<const syntax::Query>> ParseQuery(std::string_view text,
                                                        const ParseOptions& options = {});
Result<syntax::Program> ParseExpression(std::string_view text, const ParseOptions& options = {});
Result<syntax::Program> ParseTemplate(std::string_view text, const ParseOptions& options = {});

// The dialect of the templates that text in `dialect` runs, through `render` or template().
Dialect TemplateDialect(Dialect dialect);

}  // namespace vaultq
