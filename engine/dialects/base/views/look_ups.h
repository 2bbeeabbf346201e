// The files on which a filter can be true, as entries of the index.
#pragma once

#include <optional>

#include "engine/language/meaning.h"
#include "index/views/view.h"

namespace vaultq::engine::base {

// A superset of them; nothing if there is no look-up for `test`, whose constants are folded.
std::optional<index::Lookup> LookUpFor(const syntax::Expr& test, const Context& context);

}  // namespace vaultq::engine::base
