// What the plugin calls the parts of a path such as "A/B/c.md".
#pragma once

#include <string_view>

#include "index/scan/file_names.h"

namespace vaultq::engine::tasks {

// "A/" and "A/B/". At the top of the vault, both are "/".
inline std::string_view RootOf(std::string_view path) {
  const std::size_t size = path.find('/') + 1;
  return size == 0 ? "/" : path.substr(0, size);
}
inline std::string_view FolderOf(std::string_view path) {
  const std::size_t size = path.rfind('/') + 1;
  return size == 0 ? "/" : path.substr(0, size);
}

inline std::string_view WithoutEnding(std::string_view path) {
  return path.substr(0, path.size() - index::PageEnding(path).size());
}
// "c".
inline std::string_view BaseNameOf(std::string_view path) {
  return WithoutEnding(index::LastSegment(path));
}

}  // namespace vaultq::engine::tasks
