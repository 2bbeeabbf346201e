// Finds what is broken in a vault.
#pragma once

#include "engine/query/exec/session.h"
#include "vaultq/inspect.h"

namespace vaultq::engine {

std::vector<Diagnostic> CheckVault(Session& session, bool all_blocks);

}  // namespace vaultq::engine
