// From edits to a page's text, which is all that planners see, to edits to the bytes of its file.
#pragma once

#include <string>

#include "engine/edit/text/edits.h"

namespace vaultq::edit {

// A file's bytes as the text that the index reads: UTF-8 in NFC, with LF line ends.
std::string Decoded(std::string bytes);

class Note {
 public:
  Note(std::string file, std::string bytes)
      : file_(std::move(file)), bytes_(std::move(bytes)), text_(Decoded(bytes_)) {}

  const std::string& file() const { return file_; }
  const std::string& text() const { return text_; }

  // `edits` are to text(), in any order. No byte outside them changes, and what they add is in the
  // file's encoding, with the line ends of its neighbours. If they change nothing, the result has
  // no edits. Throws unless the new bytes decode to exactly the edited text.
  FileEdit Edit(Edits edits) const;

 private:
  std::string file_;
  std::string bytes_;
  std::string text_;
};

}  // namespace vaultq::edit
