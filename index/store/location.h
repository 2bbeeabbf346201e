// Where a vault's index is kept.
#pragma once

#include <string>
#include <vector>

#include "vaultq/index_options.h"

namespace vaultq::index {

struct IndexLocation {
  std::string path;         // Absolute; empty for memory.
  bool is_cache = false;    // We chose the name, so whatever has it is ours to replace.
  bool had_folder = false;  // Its folder was there at first, so is made again if it goes.
};

// Hashes of what decides the content of a page's rows, and of the options that decide which files
// are in the vault.
std::int64_t IdentityOf(const std::string& root, const Limits& limits);
std::int64_t RulesOf(const OpenOptions& options);

// Makes the folder of `location` again if it has gone. False if it can no longer hold the index.
bool RestoreFolder(const IndexLocation& location);

// Creates the cache folder if need be. Without a writable one the answer is memory, with a notice.
// Throws for a path inside the vault, or in a folder that does not exist.
IndexLocation LocateIndex(const std::string& root, const OpenOptions& options,
                          std::vector<Diagnostic>& notices);

}  // namespace vaultq::index
