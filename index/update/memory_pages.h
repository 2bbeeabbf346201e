// Pages whose text an app has supplied, in place of any file. Any thread may use this.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "index/scan/scanner.h"

namespace vaultq::index {

class MemoryPages {
 public:
  // How things stood at one moment.
  struct View {
    std::vector<FoundFile> files;
    std::vector<std::string> unindexed;  // The paths that were put or removed, and not yet indexed.
    std::int64_t edit_count = 0;
  };

  // Throws if no page could have this name.
  void Put(std::string_view name, std::string text);
  void Remove(std::string_view name);

  bool HasUnindexed() const;
  View Look() const;
  void MarkIndexed(const View& view);

 private:
  mutable std::mutex mutex_;
  std::map<std::string, FoundFile> files_;
  std::map<std::string, std::int64_t> unindexed_;  // With the number of the last edit.
  std::int64_t edit_count_ = 0;
};

}  // namespace vaultq::index
