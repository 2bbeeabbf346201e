// Which folder is the vault, and how its files are reached from the current one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "vaultq/diagnostic.h"

namespace vaultq::cli {

struct VaultChoice {
  std::string folder;
  bool guessed = false;  // Nothing named or marked a vault, so it is the current folder.
};

VaultChoice ChooseVault(const std::optional<std::string>& option);

// An error if the folder `root` is plainly no vault: a home folder, or one without pages.
Status CheckLooksLikeVault(const std::string& root);

// Makes paths that open from the current folder: relative ones if that is the vault, inside it or
// above it, and absolute ones if it is elsewhere.
class LocalPaths {
 public:
  explicit LocalPaths(std::string root);

  std::string To(std::string_view file_below_vault) const;

 private:
  std::string root_;
  std::string here_;  // Empty if paths are to be absolute.
};

}  // namespace vaultq::cli
