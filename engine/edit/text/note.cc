#include "engine/edit/text/note.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/edit/text/encoding.h"
#include "index/extract/extract.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::edit {
namespace {

// A letter with more marks on it than this is an attack on the time it takes to find its end.
constexpr std::size_t kLongestCharacter = 256;

// Walks through a file's bytes and its text side by side, a line at a time. Decoding never joins
// or parts lines, so only those that are edited need a closer look.
class Translator {
 public:
  Translator(const std::string& file, std::string_view bytes, std::string_view text)
      : file_(file), bytes_(bytes), text_(text), encoding_(bytes) {
    StartLine(encoding_.MarksSize(bytes), 0);
  }

  // The edits must come in order.
  TextEdit Translate(const TextEdit& edit) {
    const std::size_t begin = ByteOffset(edit.span.begin);
    std::string replacement = Encode(edit.replacement);
    return {{begin, ByteOffset(edit.span.end)}, std::move(replacement)};
  }

 private:
  [[noreturn]] void Fail(std::string message, std::string hint = {}) const {
    throw Failure({.code = Code::kPage,
                   .message = std::move(message),
                   .hint = std::move(hint),
                   .file = file_,
                   .line = line_});
  }

  bool HasAt(std::size_t at, char ascii) const { return encoding_.HasAt(bytes_, at, ascii); }

  void StartLine(std::size_t byte, std::size_t offset) {
    ++line_;
    text_line_ = {offset, index::LineEnd(text_, offset)};
    std::size_t end = byte;
    while (end + encoding_.unit() <= bytes_.size() && !HasAt(end, '\r') && !HasAt(end, '\n'))
      end += encoding_.unit();
    byte_line_ = {byte, end};
    if (HasAt(end, '\r')) end += encoding_.unit();
    if (HasAt(end, '\n')) end += encoding_.unit();
    if (end > byte_line_.end) line_break_ = Span{byte_line_.end, end}.In(bytes_);
    is_verbatim_ = text_line_.In(text_) == byte_line_.In(bytes_);
    starts_.clear();
    spellings_.clear();
  }

  // Finds the shortest runs of bytes that decode to the line's characters, one after the other.
  void Align() {
    if (is_verbatim_ || !starts_.empty()) return;
    std::size_t offset = text_line_.begin;
    for (Span run{byte_line_.begin, byte_line_.begin}; run.end < byte_line_.end;) {
      run.end = encoding_.Next(bytes_, run.end);
      if (run.size() > kLongestCharacter) Fail("a character has too many marks on it to be edited");
      const std::string character = encoding_.Decode(run.In(bytes_));
      if (!index::HasAt(text_, offset, character)) continue;
      starts_.emplace(offset, run.begin);
      spellings_.emplace(character, run.In(bytes_));
      offset += character.size();
      run.begin = run.end;
    }
    starts_.emplace(text_line_.end, byte_line_.end);
  }

  std::size_t ByteOffset(std::size_t offset) {
    while (offset > text_line_.end)
      StartLine(byte_line_.end + line_break_.size(), text_line_.end + 1);
    if (is_verbatim_) return byte_line_.begin + (offset - text_line_.begin);
    Align();
    const auto start = starts_.find(offset);
    if (start == starts_.end()) Fail("the change would part a letter from its accent");
    return start->second;
  }

  // A new line is often a copy of this one, so it is spelled alike: decomposed if this is.
  std::string Encode(std::string_view text) const {
    const bool adds_line = text.find('\n') != std::string_view::npos;
    std::string bytes;
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t begin = at;
      const char32_t c = NextCodePoint(text, at);
      const std::string_view character = Span{begin, at}.In(text);
      const auto spelling = adds_line ? spellings_.find(character) : spellings_.end();
      if (c == '\n' && !line_break_.empty()) {
        bytes += line_break_;
      } else if (spelling != spellings_.end()) {
        bytes += spelling->second;
      } else if (const std::optional<std::string> encoded = encoding_.Encode(c)) {
        bytes += *encoded;
      } else {
        Fail(fmt::format("this file is in {}, which has no {}", encoding_.name(), character),
             "save it as UTF-8");
      }
    }
    return bytes;
  }

  const std::string& file_;
  const std::string_view bytes_;
  const std::string_view text_;
  const Encoding encoding_;

  int line_ = 0;
  Span byte_line_;  // Both without the line break.
  Span text_line_;
  std::string_view line_break_;  // This line's, or else that of the one before.
  bool is_verbatim_ = false;
  std::map<std::size_t, std::size_t> starts_;  // Of each character: in the text, and in the bytes.
  std::map<std::string, std::string_view, std::less<>> spellings_;
};

}  // namespace

std::string Decoded(std::string bytes) {
  std::vector<Diagnostic> ignored;
  return index::DecodePage(std::move(bytes), ignored);
}

FileEdit Note::Edit(Edits edits) const {
  Sort(edits);
  const std::string wanted = Spliced(text_, edits);
  FileEdit result{.file = file_, .before = bytes_};
  if (wanted == text_) return result;
  if (Encoding(bytes_).unit() == 1 && bytes_.find('\0') != std::string::npos) {
    throw Failure({.code = Code::kPage,
                   .message = "this file holds NUL bytes, so its encoding is unknown",
                   .hint = "if it is a note, save it as UTF-8",
                   .file = file_});
  }

  Translator translator(file_, bytes_, text_);
  for (const TextEdit& edit : edits) {
    if (edit.span.In(text_) != edit.replacement) result.edits.push_back(translator.Translate(edit));
  }
  result.lines = WholeLines(text_, edits);
  if (Decoded(Spliced(bytes_, result.edits)) != wanted) {
    throw Failure({.code = Code::kPage,
                   .message = "the new text would read as other characters in this file",
                   .file = file_,
                   .line = result.lines.front().line});
  }
  return result;
}

}  // namespace vaultq::edit
