// Finds the files of a vault, without opening any.
#pragma once

#include <deque>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "index/platform/files.h"
#include "index/scan/ignore_rules.h"
#include "vaultq/diagnostic.h"

namespace vaultq::index {

struct FoundFile {
  std::string path;  // Below the vault, as the file system spells it.
  FileStatus status;
  bool is_symlink = false;
  std::shared_ptr<const std::string> text;  // Set for a page that lives in memory.
};

// The part of a vault that a refresh looks at.
class ScanScope {
 public:
  ScanScope() = default;  // Everything.
  // The files and folders at `paths`, and any file that competes with one for its page name.
  explicit ScanScope(const std::vector<std::string>& paths);

  bool is_everything() const { return names_.empty(); }
  bool Contains(std::string_view raw_path) const;
  // Whether the folder holds anything that is in scope.
  bool Touches(std::string_view raw_folder) const;

 private:
  std::set<std::string, std::less<>> names_;
  std::set<std::string, std::less<>> ancestors_;
};

struct ScanRules {
  std::string root;  // Absolute, without symlinks.
  IgnoreRules ignore;
  bool follow_symlinks = false;
  unsigned threads = 1;
};

struct Scan {
  std::deque<FoundFile> files;  // In no particular order. Growing a vector would copy them.
  std::vector<Diagnostic> warnings;
  bool followed_folder = false;  // Through a symlink.
};

// Whether a file or folder of this name is passed over, whatever the rules.
bool IsAlwaysSkipped(std::string_view name);
// Whether that holds for `path` or a folder above it.
bool IsHidden(std::string_view path);

// Throws only if the root itself cannot be read.
Scan ScanVault(const ScanRules& rules, const ScanScope& scope);

}  // namespace vaultq::index
