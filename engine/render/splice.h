// Builds a text from a stretch of Markdown with some of its parts replaced, so that what is put in
// stays in the list, quote or cell where the part was.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "index/extract/page_parts.h"

namespace vaultq::engine {

// Replacements come in the order of the text, and do not overlap.
class Splice {
 public:
  Splice(std::string_view text, Span span) : text_(text), copied_(span.begin), end_(span.end) {}

  // Whether an earlier replacement has taken in the start of `span`.
  bool IsPast(Span span) const { return span.begin < copied_; }

  void Replace(Span span, std::string_view text);
  // For the end of a link, whose text may hold further parts: it is made once they are past.
  void Defer(const index::Mark& link, Span span, std::string text);
  // With the blanks before it; and with its line, if it has that to itself.
  void Remove(Span span);
  // Keeps `text` on one line.
  void PutInline(const index::PagePart& part, std::string_view text);
  // Puts in lines as they are.
  void PutLines(const index::PagePart& part, std::string_view lines);
  // Also sets them off from the text round them, where they would otherwise run together.
  void PutBlocks(const index::PagePart& part, std::string_view blocks);

  std::string Finish() &&;

 private:
  std::string_view text_;
  std::size_t copied_;
  std::size_t end_;
  std::string out_;
  std::vector<std::pair<Span, std::string>> deferred_;  // The innermost last.
};

// Whether `markdown` is one line of plain text, which can stand in the midst of another.
bool IsPhrase(std::string_view markdown);

}  // namespace vaultq::engine
