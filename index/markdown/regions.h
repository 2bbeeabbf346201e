// Stretches of a page that CommonMark does not know, and whose lines cmark must not see: %%
// comments, $$ math and the results of kept queries. Each counts only if it is closed, so finding
// one means looking ahead. All the looking ahead in one page takes linear time.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "index/markdown/kept.h"
#include "index/text/lines.h"

namespace vaultq::index {

class RegionFinder {
 public:
  explicit RegionFinder(std::string_view text) : text_(text) {}

  // Each is given a line outside code, in the order of the text. `content` is where the line's text
  // starts, past the marks of lists and quotes.

  // The end of the comment or the math that the line opens, or kNowhere.
  std::size_t OpenComment(Span line, std::size_t content);
  std::size_t OpenMath(Span line, std::size_t content);
  // Notes the marks within a line that opened nothing: a later line may only be closing them.
  void PassText(Span line);
  void PassBlankLine() { in_math_ = false; }

  // Needs no order, and may be asked before it is known that the line is outside code.
  bool StartsKeptQuery(Span line) const;
  std::optional<KeptQuery> OpenKeptQuery(Span line);

  // The runs of lines in `comment` that are neither blank nor code.
  std::vector<Span> ParagraphsIn(Span comment) const;
  // The comments so far, those within lines too, with their marks.
  const std::vector<Span>& comments() const { return comments_; }

 private:
  // The first line from `at` on that is outside fences, and whose trimmed text `wanted` accepts.
  template <typename Predicate>
  std::optional<Span> FindLine(std::size_t at, Predicate wanted);

  std::string_view text_;
  std::vector<Span> comments_;
  std::size_t open_comment_ = kNowhere;  // Where one started within a line.
  bool in_math_ = false;                 // Likewise, in this paragraph.

  // What searches that reached the end of the text have learnt.
  bool comments_close_ = true;
  bool fences_close_ = true;
  bool markers_close_ = true;
};

}  // namespace vaultq::index
