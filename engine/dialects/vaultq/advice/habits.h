// Errors that come of writing SQL or Dataview.
#pragma once

#include <string_view>

#include "vaultq/diagnostic.h"

namespace vaultq::engine::advice {

// Replaces the hint of `error`, which points into `text`, if a known habit caused it.
void HintAtHabit(std::string_view text, Diagnostic& error);

}  // namespace vaultq::engine::advice
