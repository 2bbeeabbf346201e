#include "index/scan/vault_file.h"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>

#include "index/platform/files.h"
#include "index/scan/file_names.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

namespace fs = std::filesystem;

// The entry of `folder` whose name is `name` once normalised.
fs::path EntryNamed(const fs::path& folder, const std::string& name) {
  std::error_code error;
  if (AsciiPrefixSize(name) == name.size() || fs::exists(folder / name, error))
    return folder / name;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    if (NormalisePath(entry->path().filename().string()) == name) return entry->path();
  }
  return folder / name;
}

}  // namespace

std::optional<std::string> ReadVaultFile(const std::string& root, std::string_view path,
                                         const Limits& limits, bool follow_symlinks) {
  const auto refused = [path](std::string_view cause) {
    return Failure(Code::kVault, fmt::format("cannot read {}: {}", path, cause));
  };
  const std::optional<std::string> simple = SimplifyPath(path);
  if (!simple) throw refused("it is outside the vault");
  if (root.empty() || simple->find('\0') != std::string::npos) return std::nullopt;

  fs::path file = root;
  for (const fs::path& name : fs::path(*simple).relative_path()) {
    file = EntryNamed(file, name.string());
  }
  std::optional<std::string> bytes;
  if (const std::optional<std::string> real = RealPath(file.string())) {
    if (!follow_symlinks && !IsWithin(*real, RealPath(root).value_or(root))) {
      throw refused("a symbolic link leads outside the vault");
    }
    bytes = ReadFile(*real, false, limits.page_bytes);
  }
  const int error = errno;
  if (bytes || error == ENOENT || error == ENOTDIR) return bytes;
  if (error == EFBIG) throw Failure(LimitPassed(path, "page_bytes", limits.page_bytes));
  throw refused(ErrorText(error));
}

}  // namespace vaultq::index
