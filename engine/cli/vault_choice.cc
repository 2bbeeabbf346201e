// Finds the vault, and guards against indexing a folder by accident.
#include "engine/cli/vault_choice.h"

#include <fmt/core.h>
#include <strings.h>
#include <unistd.h>

#include <deque>
#include <filesystem>

#include "engine/cli/system.h"

namespace vaultq::cli {
namespace {

namespace fs = std::filesystem;

bool IsMarkedAsVault(const std::string& folder) {
  for (const char* marker : {"/.obsidian", "/SETTINGS.md", "/.vaultqignore"}) {
    if (access((folder + marker).c_str(), F_OK) == 0) return true;
  }
  return false;
}

// Breadth first, so that a real vault answers at once, and bounded, so that a huge tree does too.
bool HasPageNearTop(const std::string& root) {
  int entries_left = 20'000;
  for (std::deque<fs::path> folders{root}; !folders.empty(); folders.pop_front()) {
    std::error_code error;
    for (fs::directory_iterator entry(folders.front(), error), end; entry != end;
         entry.increment(error)) {
      if (--entries_left == 0) return false;
      const fs::path name = entry->path().filename();
      if (name.native().starts_with('.') || name == "node_modules") continue;
      if (entry->is_directory(error)) {
        folders.push_back(entry->path());
      } else if (strcasecmp(name.extension().c_str(), ".md") == 0 ||
                 strcasecmp(name.extension().c_str(), ".markdown") == 0) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

VaultChoice ChooseVault(const std::optional<std::string>& option) {
  if (option) return {*option};
  if (const auto variable = Environment("VAULTQ_VAULT")) return {*variable};
  for (std::string folder = RealPath("."); !folder.empty(); folder.resize(folder.rfind('/'))) {
    if (IsMarkedAsVault(folder)) return {folder};
  }
  return {.folder = ".", .guessed = true};
}

Status CheckLooksLikeVault(const std::string& root) {
  const std::string home = RealPath(Environment("HOME").value_or(""));
  std::string_view reason;
  if (root == home) {
    reason = "it is your home folder";
  } else if (root == "/" || IsWithin(home, root)) {
    reason = "it lies above your home folder";
  } else if (!HasPageNearTop(root)) {
    reason = "no Markdown pages were found in it";
  } else {
    return {};
  }
  return Diagnostic{
      .code = Code::kVault,
      .message = fmt::format("'{}' does not look like a vault: {}", root, reason),
      .hint = "choose one with --vault DIR or VAULTQ_VAULT; --vault . uses this folder anyway"};
}

LocalPaths::LocalPaths(std::string root) : root_(std::move(root)), here_(RealPath(".")) {
  if (!IsWithin(here_, root_) && (here_ == "/" || !IsWithin(root_, here_))) here_.clear();
}

std::string LocalPaths::To(std::string_view file_below_vault) const {
  std::string path = fmt::format("{}/{}", root_ == "/" ? "" : root_, file_below_vault);
  if (here_.empty()) return path;
  if (path != here_ && IsWithin(path, here_)) {
    path.erase(0, here_ == "/" ? 1 : here_.size() + 1);
  } else {
    path = fs::path(path).lexically_relative(here_);
  }
  return path.starts_with('-') ? "./" + path : path;  // Or a program would take it for an option.
}

}  // namespace vaultq::cli
