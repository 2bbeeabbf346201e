// Text to syntax tree, in any dialect.
#pragma once

#include <memory>
#include <string_view>

#include "parser/syntax/parse_options.h"
#include "parser/syntax/tree.h"
#include "vaultq/diagnostic.h"

namespace vaultq {

// No tree is deeper than Limits::syntax_depth, so code that walks one may recurse.
Result<std::shared_ptr<const syntax::Query>> ParseQuery(std::string_view text,
                                                        const ParseOptions& options = {});
Result<syntax::Program> ParseExpression(std::string_view text, const ParseOptions& options = {});
Result<syntax::Program> ParseTemplate(std::string_view text, const ParseOptions& options = {});

// The dialect of the templates that text in `dialect` runs, through `render` or template().
Dialect TemplateDialect(Dialect dialect);

}  // namespace vaultq
