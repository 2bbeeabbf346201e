// Which folder is the vault.
#pragma once

#include <optional>
#include <string>

#include "vaultq/diagnostic.h"

namespace vaultq::cli {

struct VaultChoice {
  std::string folder;
  bool guessed = false;  // Nothing named or marked a vault, so it is the current folder.
};

VaultChoice ChooseVault(const std::optional<std::string>& option);

// An error if the folder `root` is plainly no vault: a home folder, or one without pages.
Status CheckLooksLikeVault(const std::string& root);

}  // namespace vaultq::cli
