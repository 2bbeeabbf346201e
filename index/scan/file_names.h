// How paths become the names of pages and attachments.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vaultq::index {

// A path as queries see it: valid UTF-8 in NFC, whatever bytes the file system holds.
std::string NormalisePath(std::string_view raw_path);

// The ".md" or ".markdown" that `path` ends in, as it is spelled there, or nothing.
std::string_view PageEnding(std::string_view path);

// "a/b" and "c" for "a/b/c". A path with no slash has an empty folder.
std::string_view FolderOf(std::string_view path);
std::string_view LastSegment(std::string_view path);
std::string JoinPath(std::string_view folder, std::string_view name);

// Whether `path` is `folder` or lies below it.
bool IsWithin(std::string_view path, std::string_view folder);

// `path` with its "." and ".." segments worked out, or nothing if it climbs above its start.
std::optional<std::string> SimplifyPath(std::string_view path);

// A page or an attachment. Results come in the order of these.
struct FileName {
  static FileName Of(std::string_view raw_path);

  std::string name;  // The path, less the ending if it is a page's.
  bool is_page = false;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the generated comparison with 0.
  auto operator<=>(const FileName&) const = default;
};

}  // namespace vaultq::index
