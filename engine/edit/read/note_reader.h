// Reads the files that a plan is to edit.
#pragma once

#include "engine/edit/text/note.h"
#include "engine/query/exec/session.h"

namespace vaultq::edit {

class NoteReader {
 public:
  explicit NoteReader(engine::Session& session)
      : session_(session), memory_(session.state().index.memory_pages().Look()) {}

  // The file as it is on disk, or as an app has put it. Throws Code::kConflict if it is gone, or is
  // a page whose text is not the indexed one.
  Note Read(index::Id file) const;

 private:
  std::string BytesOf(const std::string& path) const;

  engine::Session& session_;
  index::MemoryPages::View memory_;
};

}  // namespace vaultq::edit
