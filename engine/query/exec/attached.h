// The way back from Detached, for the values that a host gives to a run.
#pragma once

#include "engine/language/notes.h"
#include "vaultq/value.h"

namespace vaultq::engine {

// `value` with a row for each map that is a page of an earlier result, so that what is computed
// only when named, such as `content`, can still be read. The vault is not asked before that.
Value Attached(const Value& value, Notes& notes);

}  // namespace vaultq::engine
