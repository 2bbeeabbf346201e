#include "index/scan/scanner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <mutex>

#include "index/platform/folder_listing.h"
#include "index/platform/task_pool.h"
#include "index/scan/file_names.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

// Small enough that one huge folder keeps every thread busy.
constexpr std::size_t kNamesPerTask = 256;

class Walk {
 public:
  Walk(const ScanRules& rules, const ScanScope& scope)
      : rules_(rules), scope_(scope), pool_(rules.threads) {}

  // Real folders go first, then each symlink in the order of its path, so that a folder that
  // several paths lead to always gets the same one.
  Scan Run() {
    pool_.Run([this] { ListFolder(""); });
    while (!symlinks_.empty()) {
      const std::string path = std::move(symlinks_.extract(symlinks_.begin()).value());
      pool_.Run([&] { FollowSymlink(path); });
    }
    return std::move(scan_);
  }

 private:
  void Warn(const std::string& path, std::string message, std::string hint = {},
            ProblemKind kind = ProblemKind::kFile) {
    const std::lock_guard lock(mutex_);
    scan_.warnings.push_back({.code = Code::kVault,
                              .severity = Severity::kWarning,
                              .message = std::move(message),
                              .hint = std::move(hint),
                              .file = path,
                              .kind = kind});
  }

  // What vanished since it was listed is simply not there.
  void WarnUnreadable(const std::string& path, std::string_view what, int error) {
    if (error == ENOENT || error == ENOTDIR || !scope_.Contains(path)) return;
    Warn(path, fmt::format("cannot read this {}: {}", what, ErrorText(error)));
  }

  // iCloud leaves ".Name.md.icloud" for a page that it has taken off this machine.
  void WarnOfPlaceholder(const std::string& folder, std::string_view name) {
    constexpr std::string_view kEnding = ".icloud";
    if (!name.ends_with(kEnding) || name == kEnding) return;
    const std::string_view page = name.substr(1, name.size() - 1 - kEnding.size());
    const std::string path = JoinPath(folder, name);
    if (PageEnding(page).empty() || !scope_.Contains(path) ||
        IsIgnored(JoinPath(folder, page), false))
      return;
    Warn(path,
         fmt::format("{} is not downloaded from iCloud, so it is not indexed", NormalisePath(page)),
         "choose Keep Downloaded for the vault's folder", ProblemKind::kSync);
  }

  bool IsIgnored(std::string_view path, bool is_folder) const {
    return AsciiPrefixSize(path) == path.size()
               ? rules_.ignore.Ignores(path, is_folder)
               : rules_.ignore.Ignores(NormalisePath(path), is_folder);
  }

  bool IsFirstVisit(int folder) {
    const std::optional<FileId> id = IdOf(folder);
    const std::lock_guard lock(mutex_);
    return !id || visited_.insert(*id).second;
  }

  void ListFolder(const std::string& path) {
    const std::optional<FolderListing> folder = FolderListing::Open(JoinPath(rules_.root, path));
    if (!folder) return FailToList(path, errno);
    const int descriptor = folder->descriptor();
    if (!IsFirstVisit(descriptor)) return;

    std::vector<std::string> paths;
    while (const auto entry = folder->Next()) {
      if (IsAlwaysSkipped(entry->name)) {
        WarnOfPlaceholder(path, entry->name);
        continue;
      }
      std::string child = JoinPath(path, entry->name);
      if (!scope_.Touches(child)) continue;
      paths.push_back(std::move(child));
      if (paths.size() < kNamesPerTask) continue;
      pool_.Add([this, folder, descriptor, batch = std::exchange(paths, {})]() mutable {
        Inspect(descriptor, batch);
      });
    }
    if (errno != 0) FailToList(path, errno);
    Inspect(descriptor, paths);
  }

  void FailToList(const std::string& path, int error) {
    if (!path.empty()) return WarnUnreadable(path, "folder", error);
    throw Failure(Code::kVault,
                  fmt::format("cannot read the vault {}: {}", rules_.root, ErrorText(error)));
  }

  void Inspect(int folder, std::vector<std::string>& paths) {
    std::vector<FoundFile> files;
    files.reserve(paths.size());
    for (std::string& path : paths) {
      const std::optional<FileStatus> status = StatusOf(folder, LastSegment(path).data(), false);
      if (!status) {
        const int error = errno;
        if (!IsIgnored(path, false)) WarnUnreadable(path, "file", error);
      } else if (status->is_symlink()) {
        const std::lock_guard lock(mutex_);
        symlinks_.insert(std::move(path));
      } else if (!IsIgnored(path, status->is_folder())) {
        Take({.path = std::move(path), .status = *status}, files);
      }
    }
    Keep(files);
  }

  void Keep(std::vector<FoundFile>& files) {
    const std::lock_guard lock(mutex_);
    std::ranges::move(files, std::back_inserter(scan_.files));
  }

  void Take(FoundFile file, std::vector<FoundFile>& files) {
    if (file.status.is_folder()) {
      pool_.Add([this, path = std::move(file.path)] { ListFolder(path); });
    } else if (!scope_.Contains(file.path)) {
      return;
    } else if (file.status.is_regular()) {
      files.push_back(std::move(file));
    } else {
      Warn(file.path, "skipped: not a regular file, but a pipe, socket or device");
    }
  }

  // Whether the rules name `path` or a folder above it.
  bool IsExcluded(std::string_view path, bool is_folder) const {
    return !path.empty() && (IsIgnored(path, is_folder) || IsExcluded(FolderOf(path), true));
  }

  void FollowSymlink(const std::string& path) {
    const std::optional<std::string> target = RealPath(JoinPath(rules_.root, path));
    const auto status = target ? StatusOf(*target, false) : std::nullopt;
    const int error = errno;
    const bool is_folder = status && status->is_folder();
    if (IsIgnored(path, is_folder) || !(is_folder || scope_.Contains(path))) return;
    if (!target || !status) return Warn(path, "cannot follow this symlink: " + ErrorText(error));
    if (IsWithin(*target, rules_.root)) {
      const std::size_t root_size = std::min(JoinPath(rules_.root, "").size(), target->size());
      const std::string_view below = std::string_view(*target).substr(root_size);
      if (IsExcluded(below, is_folder)) {
        return Warn(path, "skipped: this symlink leads to something that is excluded");
      }
      // Such as .git/config, which may hold a password.
      if (IsHidden(below) && !rules_.follow_symlinks) {
        return Warn(path, "skipped: this symlink leads to something hidden",
                    "--follow allows that");
      }
    } else if (!rules_.follow_symlinks) {
      return Warn(path, "skipped: this symlink leads outside the vault", "--follow allows that");
    }
    scan_.followed_folder |= is_folder;
    std::vector<FoundFile> files;
    Take({.path = path, .status = *status, .is_symlink = true}, files);
    Keep(files);
  }

  const ScanRules& rules_;
  const ScanScope& scope_;
  TaskPool pool_;

  std::mutex mutex_;  // Guards the rest.
  std::set<FileId> visited_;
  std::set<std::string> symlinks_;
  Scan scan_;
};

}  // namespace

ScanScope::ScanScope(const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    names_.insert(NormalisePath(path));
    const std::string name = FileName::Of(path).name;
    names_.insert(name);
    for (std::string_view up = FolderOf(name); !up.empty(); up = FolderOf(up))
      ancestors_.emplace(up);
  }
  if (names_.contains("")) names_.clear();
}

bool ScanScope::Contains(std::string_view raw_path) const {
  if (is_everything()) return true;
  const std::string path = NormalisePath(raw_path);
  std::string_view part = path;
  if (names_.contains(part.substr(0, part.size() - PageEnding(part).size()))) return true;
  while (!part.empty() && !names_.contains(part)) part = FolderOf(part);
  return !part.empty();
}

bool ScanScope::Touches(std::string_view raw_folder) const {
  return Contains(raw_folder) || ancestors_.contains(NormalisePath(raw_folder));
}

bool IsAlwaysSkipped(std::string_view name) {
  return name.starts_with('.') || name == "node_modules";
}

bool IsHidden(std::string_view path) {
  return !path.empty() && (IsAlwaysSkipped(LastSegment(path)) || IsHidden(FolderOf(path)));
}

Scan ScanVault(const ScanRules& rules, const ScanScope& scope) {
  return rules.root.empty() ? Scan() : Walk(rules, scope).Run();
}

}  // namespace vaultq::index
