#include "engine/edit/upkeep/symlinks.h"

#include <filesystem>

#include "engine/edit/write/bounds.h"
#include "index/platform/folder_listing.h"
#include "index/scan/file_names.h"

namespace vaultq::edit {
namespace {

namespace fs = std::filesystem;
using index::JoinPath;

// The index does not say which files are symlinks. Listing folders costs far less than a scan.
std::vector<std::string> FindSymlinks(const index::ScanRules& rules) {
  std::vector<std::string> symlinks;
  for (std::vector<std::string> pending = {""}; !pending.empty();) {
    const std::string folder = std::move(pending.back());
    pending.pop_back();
    const auto listing = index::FolderListing::Open(JoinPath(rules.root, folder));
    if (!listing) continue;
    while (const auto entry = listing->Next()) {
      if (entry->is_regular || index::IsAlwaysSkipped(entry->name)) continue;
      const auto status = index::StatusOf(listing->descriptor(), entry->name.data(), false);
      std::string path = JoinPath(folder, entry->name);
      if (!status || rules.ignore.Ignores(index::NormalisePath(path), status->is_folder()))
        continue;
      if (status->is_symlink()) symlinks.push_back(path);
      if (status->is_folder()) pending.push_back(std::move(path));
    }
  }
  return symlinks;
}

}  // namespace

void RequireSymlinksToHold(const index::ScanRules& rules, const Move& move) {
  const std::string from = JoinPath(rules.root, move.from);
  const auto moved = [&](const std::string& path) {
    return index::IsWithin(path, from) ? JoinPath(rules.root, move.to) + path.substr(from.size())
                                       : path;
  };
  for (const std::string& symlink : FindSymlinks(rules)) {
    const std::string path = JoinPath(rules.root, symlink);
    std::error_code error;
    const fs::path written = fs::read_symlink(path, error);
    if (error || !index::RealPath(path)) continue;
    const auto target_from = [&written](const fs::path& place) {
      return (place.parent_path() / written).lexically_normal().string();
    };
    if (target_from(moved(path)) == moved(target_from(path))) continue;
    throw FailureIn(symlink, Code::kInvalidArgument, "this symlink would lose what it leads to",
                    "remove it for the move, and make it again afterwards");
  }
}

}  // namespace vaultq::edit
