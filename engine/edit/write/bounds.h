// Where in a vault anything may be written.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "index/platform/folder.h"
#include "index/scan/ignore_rules.h"
#include "parser/diagnostics.h"
#include "vaultq/index_options.h"

namespace vaultq::edit {

// A name in an open folder.
struct Place {
  index::Folder folder;
  std::string name;
};

// All paths are below the vault.
class Bounds {
 public:
  // Throws for a vault that has no folder.
  Bounds(const std::string& root, const OpenOptions& options);

  const std::string& root_path() const { return root_path_; }
  const index::Folder& root() const { return root_; }

  // Where `path` really is, with every symlink followed. Its last segments need not exist. Throws
  // if that or `path` is outside the vault, hidden or excluded.
  std::string Resolve(const std::string& path, bool is_folder = false) const;
  // The same, but a symlink at the end of `path` stands for itself.
  std::string ResolveFolderOf(const std::string& path, bool is_folder) const;
  // For a path that came from those two. Nothing if its folder is missing.
  std::optional<Place> Find(std::string_view resolved) const;

 private:
  std::string Follow(const std::string& path) const;
  void RequireIndexed(std::string_view path, bool is_folder, const std::string& named) const;

  std::string root_path_;
  index::Folder root_;
  index::IgnoreRules ignore_;
};

Failure FailureIn(std::string_view file, Code code, std::string message, std::string hint = {});

// The result of `call`. If the system refuses, throws "FILE: cannot ACTION: REASON".
template <typename Call>
auto Trying(std::string_view action, std::string_view file, Call call) {
  try {
    return call();
  } catch (const std::system_error& error) {
    throw FailureIn(file, Code::kVault,
                    fmt::format("cannot {}: {}", action, error.code().message()));
  }
}

}  // namespace vaultq::edit
