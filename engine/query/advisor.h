// What tells a dialect's users of likely mistakes.
#pragma once

#include <string_view>
#include <vector>

#include "engine/language/meaning.h"

namespace vaultq::engine {

struct Advisor {
  // Warnings, before a run that someone hears them of.
  // An embedded query is asked about when it first runs.
  std::vector<Diagnostic> (*on_query)(const syntax::Query& query, const Context& context);
  std::vector<Diagnostic> (*on_expression)(const syntax::Expr& expr, const Context& context);
  // May give the error of preparing `text` a better hint.
  void (*on_error)(std::string_view text, Diagnostic& error);
};

}  // namespace vaultq::engine
