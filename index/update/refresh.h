// Brings an index into line with its folder: decides whether to do nothing, update or rebuild.
#pragma once

#include <optional>
#include <string>

#include "index/store/store.h"
#include "index/support/log.h"
#include "index/update/memory_pages.h"
#include "vaultq/index_options.h"

namespace vaultq::index {

// What an index must have been made from to be trusted.
struct VaultSettings {
  // Reads .vaultqignore.
  VaultSettings(const std::string& root, const OpenOptions& options);

  ScanRules MakeScanRules() const;

  const std::string& root;
  const OpenOptions& options;
  std::string ignore_file;
  std::int64_t identity = 0;  // As in IndexState.
  std::int64_t rules = 0;
};

// Only one thread of a process may refresh a store at a time.
RefreshReport RefreshStore(Store& store, const VaultSettings& settings,
                           const MemoryPages::View& memory, const RefreshOptions& options,
                           const Log& log);

// What a refresh that finds nothing to do would report, if a watcher's `proof` holds for this
// index.
std::optional<RefreshReport> ReportIfProved(Store& store, const VaultSettings& settings,
                                            const std::string& proof);

// For reading files.
unsigned ThreadsFor(const OpenOptions& options);

}  // namespace vaultq::index
