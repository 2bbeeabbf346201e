// The second copy of a file that a sync tool leaves when two machines have changed it.
#pragma once

#include <vector>

#include "index/update/changes.h"

namespace vaultq::index {

// Adds a warning for each such copy in the scan whose original is among `files`, which are in the
// order of names.
void WarnOfConflictCopies(const std::vector<FileChange>& files, std::vector<Diagnostic>& warnings);

}  // namespace vaultq::index
