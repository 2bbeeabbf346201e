// One refresh's work inside its transaction: from a scan to tables that match it.
#pragma once

#include "index/support/log.h"
#include "index/update/changes.h"
#include "vaultq/index_options.h"

namespace vaultq::index {

struct Update {
  const ScanRules& rules;
  const Limits& limits;
  const Log& log;
  const decltype(RefreshOptions::progress)& progress;
  std::int64_t scan_start = 0;
  bool is_empty = false;  // The database is a new one.
};

// Applies `changes`, and brings `state` and `report` into line. Resets `state.stamps` if a file
// must be looked at again whatever the next scan says.
void ApplyChanges(Database& database, Changes& changes, const Update& update, IndexState& state,
                  RefreshReport& report);

}  // namespace vaultq::index
