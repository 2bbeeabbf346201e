#include "engine/edit/read/note_reader.h"

#include <algorithm>
#include <cerrno>

#include "engine/edit/write/bounds.h"
#include "index/scan/file_names.h"

namespace vaultq::edit {

std::string NoteReader::BytesOf(const std::string& path) const {
  const auto put = std::ranges::find(memory_.files, path, &index::FoundFile::path);
  if (put != memory_.files.end()) return *put->text;
  const index::Index& index = session_.state().index;
  const std::size_t most = index.options().limits.page_bytes;
  if (auto bytes = index::ReadFile(index::JoinPath(index.root(), path), true, most))
    return *std::move(bytes);
  const int error = errno;
  throw FailureIn(path, error == ENOENT ? Code::kConflict : Code::kVault,
                  error == EFBIG ? LimitPassed("the page", "page_bytes", most).message
                                 : "cannot read this page: " + index::ErrorText(error));
}

Note NoteReader::Read(index::Id file) const {
  auto& objects = session_.reading().objects;
  const std::string path = objects.PathOnDiskOf(file);
  Note note(path, BytesOf(path));
  if (!index::PageEnding(path).empty() && note.text() != objects.ContentOf(file))
    throw FailureIn(path, Code::kConflict, "this file has changed since it was indexed",
                    "try again");
  return note;
}

}  // namespace vaultq::edit
