// Writes files beside their place and renames them into it.
#include "engine/cli/commands/output_folder.h"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>

#include "engine/cli/base/errors.h"
#include "engine/cli/platform/system.h"

namespace vaultq::cli {
namespace {

namespace fs = std::filesystem;

// Follows the symlinks of every step, also those after a `..` out of a folder yet to be made.
fs::path Resolve(const fs::path& path) {
  std::error_code error;
  fs::path resolved;
  for (const fs::path& step : fs::absolute(path)) {
    resolved = fs::weakly_canonical(resolved / step, error);
    errno = error.value();
    if (error) FailOnFile("write to", path.native());
  }
  return resolved;
}

// Attachments can be large, so content moves in blocks. Empty at the end.
std::string ReadBlock(std::istream& stream) {
  std::string block(std::size_t{64} << 10, '\0');
  block.resize(stream.read(block.data(), std::ssize(block)).gcount());
  return block;
}

bool Holds(const fs::path& file, std::istream& content) {
  std::ifstream existing(file, std::ios::binary);
  for (std::string block; existing.is_open();) {
    block = ReadBlock(content);
    if (block != ReadBlock(existing)) break;
    if (block.empty()) return true;
  }
  return false;
}

bool Copy(std::istream& content, int descriptor) {
  content.clear();
  content.seekg(0);
  for (std::string block; !(block = ReadBlock(content)).empty();) {
    if (!WriteAll(descriptor, block)) return false;
  }
  return !content.bad();
}

}  // namespace

OutputFolder::OutputFolder(const std::string& folder, std::string vault_root)
    : vault_root_(std::move(vault_root)) {
  if (folder.empty()) throw UsageError{"--out needs a folder"};
  folder_ = Resolve(folder);
  if (IsWithin(folder_.native(), vault_root_)) {
    throw UsageError{
        fmt::format("--out '{}' is inside the vault, where render never writes", folder),
        "choose a folder outside " + vault_root_};
  }
}

// The vault may lie below the folder, and either may hold a symlink into the other.
fs::path OutputFolder::TargetOf(const std::string& file) const {
  const fs::path named = folder_ / file;
  fs::path target = Resolve(named.parent_path()) / named.filename();
  if (IsWithin(target.native(), vault_root_) || target == RealPath(vault_root_ + "/" + file)) {
    Fail(Code::kVault, fmt::format("cannot write '{}': it is inside the vault", named.native()));
  }
  return target;
}

bool OutputFolder::Update(const std::string& file, std::istream& content) const {
  const fs::path target = TargetOf(file);
  std::error_code error;
  if (fs::is_regular_file(target, error) && Holds(target, content)) return false;

  fs::create_directories(target.parent_path(), error);
  errno = error.value();
  if (error) FailOnFile("write", target.native());
  const auto copy = [&content](int descriptor) { return Copy(content, descriptor); };
  if (!ReplaceFile(target, copy)) FailOnFile("write", target.native());
  return true;
}

}  // namespace vaultq::cli
