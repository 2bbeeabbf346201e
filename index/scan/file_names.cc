#include "index/scan/file_names.h"

#include <algorithm>
#include <vector>

#include "index/extract/extract.h"
#include "parser/text/unicode.h"

namespace vaultq::index {

std::string NormalisePath(std::string_view raw_path) {
  if (IsValidUtf8(raw_path)) return ToNfc(raw_path);
  // Each segment is decoded alone, so that an odd name does not garble the folders above it.
  const std::string_view folder = FolderOf(raw_path);
  const std::string_view segment = LastSegment(raw_path);
  std::vector<Diagnostic> ignored;
  // The slash keeps a name's first bytes from passing for a byte-order mark.
  const std::string decoded = DecodePage("/" + std::string(segment), ignored);
  const bool decodes = decoded.starts_with('/') && !IsValidUtf8(segment);
  return JoinPath(NormalisePath(folder), decodes ? decoded.substr(1) : ToNfc(segment));
}

std::string_view PageEnding(std::string_view path) {
  for (const std::string_view ending : {".md", ".markdown"}) {
    if (path.size() <= ending.size()) continue;
    const std::string_view tail = path.substr(path.size() - ending.size());
    const auto same = [](char a, char b) { return (IsAsciiLetter(a) ? a | 0x20 : a) == b; };
    if (std::equal(tail.begin(), tail.end(), ending.begin(), same)) return tail;
  }
  return {};
}

std::string_view FolderOf(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  return path.substr(0, slash == std::string_view::npos ? 0 : slash);
}

std::string_view LastSegment(std::string_view path) { return path.substr(path.rfind('/') + 1); }

std::string JoinPath(std::string_view folder, std::string_view name) {
  std::string path;
  path.reserve(folder.size() + 1 + name.size());
  path += folder;
  if (!folder.empty() && !folder.ends_with('/')) path += '/';
  path += name;
  return path;
}

bool IsWithin(std::string_view path, std::string_view folder) {
  return path.starts_with(folder) && (folder.empty() || folder.ends_with('/') ||
                                      path.size() == folder.size() || path[folder.size()] == '/');
}

std::optional<std::string> SimplifyPath(std::string_view path) {
  std::string simple;
  for (std::size_t begin = 0, end = 0; begin < path.size(); begin = end + 1) {
    end = std::min(path.find('/', begin), path.size());
    const std::string_view segment = path.substr(begin, end - begin);
    if (segment == "..") {
      if (simple.empty()) return std::nullopt;
      simple.resize(FolderOf(simple).size());
    } else if (!segment.empty() && segment != ".") {
      simple.append(simple.empty() ? "" : "/").append(segment);
    }
  }
  return simple;
}

FileName FileName::Of(std::string_view raw_path) {
  std::string name = NormalisePath(raw_path);
  const std::size_t ending = PageEnding(name).size();
  name.resize(name.size() - ending);
  return {std::move(name), ending > 0};
}

}  // namespace vaultq::index
