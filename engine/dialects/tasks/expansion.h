// What runs for a query: the global query, then what the page's frontmatter adds, then the query's
// own instructions, with presets, placeholders and spoken dates filled in.
#pragma once

#include <memory>

#include "engine/language/meaning.h"
#include "parser/syntax/tree.h"

namespace vaultq::engine::tasks {

std::shared_ptr<const syntax::Query> Complete(const syntax::Query& prepared,
                                              const Context& context);

}  // namespace vaultq::engine::tasks
