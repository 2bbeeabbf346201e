// Obsidian has `query` fences too, which hold a search of its own.
#pragma once

#include <string_view>

#include "engine/query/exec/session.h"

namespace vaultq::engine {

// For a fence that is no query of ours: whether it is such a search, and not a mistake.
bool IsObsidianSearch(Session& session, std::string_view body);

}  // namespace vaultq::engine
