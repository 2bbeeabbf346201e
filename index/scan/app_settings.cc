#include "index/scan/app_settings.h"

#include <algorithm>
#include <cerrno>

#include "index/platform/files.h"
#include "index/scan/file_names.h"
#include "index/support/hash.h"
#include "vaultq/limits.h"

namespace vaultq::index {

std::int64_t HashAppSettings(const std::string& root) {
  std::int64_t hash = 0;
  if (root.empty()) return hash;
  for (const std::string_view path : kAppSettings) {
    const std::optional<std::string> bytes =
        ReadFile(JoinPath(root, path), true, Limits().page_bytes);
    hash = bytes ? Hash(*bytes, hash) : HashNumbers({errno, hash});
  }
  return hash;
}

bool LeadsToAppSettings(std::string_view path) {
  return std::ranges::any_of(kAppSettings,
                             [path](std::string_view file) { return IsWithin(file, path); });
}

}  // namespace vaultq::index
