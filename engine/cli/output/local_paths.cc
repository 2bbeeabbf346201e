#include "engine/cli/output/local_paths.h"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "engine/cli/platform/system.h"

namespace vaultq::cli {

LocalPaths::LocalPaths(std::string root) : root_(std::move(root)), here_(RealPath(".")) {
  if (!IsWithin(here_, root_) && (here_ == "/" || !IsWithin(root_, here_))) here_.clear();
}

std::string LocalPaths::To(std::string_view file_below_vault) const {
  std::string path = fmt::format("{}/{}", root_ == "/" ? "" : root_, file_below_vault);
  if (here_.empty()) return path;
  if (path != here_ && IsWithin(path, here_)) {
    path.erase(0, here_ == "/" ? 1 : here_.size() + 1);
  } else {
    path = std::filesystem::path(path).lexically_relative(here_);
  }
  return path.starts_with('-') ? "./" + path : path;  // Or a program would take it for an option.
}

}  // namespace vaultq::cli
