// Builds a view, or brings it up to date, within a transaction that writes.
#pragma once

#include "index/sqlite/database.h"
#include "index/views/view.h"
#include "vaultq/limits.h"

namespace vaultq::index {

void UpdateView(Database& database, const View& view, const Limits& limits, unsigned threads);

}  // namespace vaultq::index
