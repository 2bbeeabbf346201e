// Which files may hold queries, known without reading them all.
#pragma once

#include <vector>

#include "engine/query/exec/session.h"

namespace vaultq::edit {

enum class QueryFile {
  kKeeping,  // A page with a kept query.
  kLive,     // A page with a live block of any dialect, or a kept query.
  kBase,
};

// A superset of them, in the order of their names.
std::vector<index::Id> FindQueryFiles(engine::Session& session, QueryFile kind);

}  // namespace vaultq::edit
