// Finds what is broken in a vault.
#pragma once

#include "engine/query/exec/session.h"

namespace vaultq::engine {

std::vector<Diagnostic> CheckVault(Session& session);

}  // namespace vaultq::engine
