// A symlink is a page or attachment like any other, but only while it leads somewhere.
#pragma once

#include "index/scan/scanner.h"
#include "vaultq/edit.h"

namespace vaultq::edit {

// Throws for a symlink that `move` would part from its target, by moving either.
void RequireSymlinksToHold(const index::ScanRules& rules, const Move& move);

}  // namespace vaultq::edit
