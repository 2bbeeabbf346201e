// Reading a file that a query names, such as a table in CSV or a base.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "vaultq/limits.h"

namespace vaultq::index {

// The bytes of the file at `path` below the folder `root`, or nothing if there is none. `path` is
// in NFC, however the disk spells it. Throws if the file cannot be read, is larger than a page may
// be, or lies outside the vault: by "..", or unless `follow_symlinks` by a symbolic link.
std::optional<std::string> ReadVaultFile(const std::string& root, std::string_view path,
                                         const Limits& limits, bool follow_symlinks = false);

}  // namespace vaultq::index
