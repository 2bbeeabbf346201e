#include "index/scan/app_settings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

#include "index/platform/files.h"
#include "index/scan/file_names.h"
#include "index/support/hash.h"
#include "parser/diagnostics.h"
#include "vaultq/limits.h"

namespace vaultq::index {
namespace {

std::optional<std::string> Read(const std::string& root, std::string_view path) {
  errno = ENOENT;
  if (root.empty()) return std::nullopt;
  return ReadFile(JoinPath(root, path), true, Limits().page_bytes);
}

}  // namespace

std::optional<std::string> ReadAppSettings(const std::string& root, std::string_view path) {
  std::optional<std::string> bytes = Read(root, path);
  const int error = errno;
  if (bytes || error == ENOENT || error == ENOTDIR) return bytes;
  throw Failure(Code::kVault, fmt::format("cannot read {}: {}", path, ErrorText(error)));
}

std::int64_t HashAppSettings(const std::string& root) {
  std::int64_t hash = 0;
  for (const std::string_view path : kAppSettings) {
    const std::optional<std::string> bytes = Read(root, path);
    hash = bytes ? Hash(*bytes, hash) : HashNumbers({errno, hash});
  }
  return hash;
}

bool LeadsToAppSettings(std::string_view path) {
  return std::ranges::any_of(kAppSettings,
                             [path](std::string_view file) { return IsWithin(file, path); });
}

}  // namespace vaultq::index
