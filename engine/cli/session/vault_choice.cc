// Finds the vault, and guards against indexing a folder by accident.
#include "engine/cli/session/vault_choice.h"

#include <fmt/core.h>

#include <deque>
#include <filesystem>

#include "engine/cli/output/text.h"
#include "engine/cli/platform/system.h"

namespace vaultq::cli {
namespace {

namespace fs = std::filesystem;

bool IsMarkedAsVault(const std::string& folder) {
  for (const char* marker : {"/.obsidian", "/SETTINGS.md", "/.vaultqignore"}) {
    std::error_code error;
    if (fs::exists(folder + marker, error)) return true;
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
      } else if (EqualIgnoringCase(name.extension().native(), ".md") ||
                 EqualIgnoringCase(name.extension().native(), ".markdown")) {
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

}  // namespace vaultq::cli
