#include "index/update/memory_pages.h"

#include <fmt/core.h>

#include "index/scan/file_names.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"

namespace vaultq::index {
namespace {

std::string PathOfPage(std::string_view name) {
  if (name.empty() || SimplifyPath(name) != name || !IsValidUtf8(name) ||
      name.find('\0') != std::string_view::npos) {
    throw Failure(Code::kInvalidArgument, fmt::format("'{}' is not a page name", ToNfc(name)),
                  "write its path below the vault, without the .md");
  }
  return ToNfc(name) + ".md";
}

}  // namespace

void MemoryPages::Put(std::string_view name, std::string text) {
  const std::string path = PathOfPage(name);
  const std::int64_t now = NanosecondsNow();
  const std::lock_guard lock(mutex_);
  FoundFile& file = files_[path];
  file.path = path;
  file.status = {.mode = FileStatus::PrivateFileMode(),
                 .size = static_cast<std::int64_t>(text.size()),
                 .modified = now,
                 .changed = unindexed_[path] = ++edit_count_,  // Unlike a clock, it never repeats.
                 .created = file.text ? file.status.created : now};
  file.text = std::make_shared<const std::string>(std::move(text));
}

void MemoryPages::Remove(std::string_view name) {
  const std::string path = PathOfPage(name);
  const std::lock_guard lock(mutex_);
  if (files_.erase(path) != 0) unindexed_[path] = ++edit_count_;
}

bool MemoryPages::HasUnindexed() const {
  const std::lock_guard lock(mutex_);
  return !unindexed_.empty();
}

MemoryPages::View MemoryPages::Look() const {
  const std::lock_guard lock(mutex_);
  View view{.edit_count = edit_count_};
  for (const auto& [path, file] : files_) view.files.push_back(file);
  for (const auto& [path, edit] : unindexed_) view.unindexed.push_back(path);
  return view;
}

void MemoryPages::MarkIndexed(const View& view) {
  const std::lock_guard lock(mutex_);
  std::erase_if(unindexed_, [&view](const auto& entry) { return entry.second <= view.edit_count; });
}

}  // namespace vaultq::index
