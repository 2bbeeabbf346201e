// Patterns in gitignore's syntax.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vaultq::index {

class IgnoreRules {
 public:
  // Adds a pattern for each line of `text`. Later patterns override earlier ones.
  void Add(std::string_view text);

  // Whether the rules name `path` (below the vault, in NFC) itself. The caller does not enter an
  // ignored folder, which is what ignores its content. Any thread may call this.
  bool Ignores(std::string_view path, bool is_folder) const;

 private:
  struct Rule {
    std::string pattern;
    bool negated = false;
    bool folders_only = false;
    bool anchored = false;
  };

  std::vector<Rule> rules_;
};

}  // namespace vaultq::index
