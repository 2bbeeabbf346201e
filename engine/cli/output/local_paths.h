// How the vault's files are reached from the current folder.
#pragma once

#include <string>
#include <string_view>

namespace vaultq::cli {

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
