// Runs cmark-gfm for block structure alone.
//
// Its inline pass is slow, quadratic on some input and of no use here, so it is switched off. Its
// table extension is replaced by a hook, since that one loses the position of a paragraph above a
// table, ends cells inside wiki links, and takes quadratic time on long paragraphs.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "index/markdown/line_marks.h"
#include "index/markdown/regions.h"
#include "vaultq/diagnostic.h"

struct cmark_node;

namespace vaultq::index {

inline constexpr std::string_view kConflictStart = "<<<<<<< ";

// A line that cmark was given. Of a run of blank lines it gets the first only, and so it does of a
// comment or math, whose span then takes in all their lines.
struct SourceLine {
  enum class Role : std::uint8_t {
    kOther,
    kText,
    kTableHead,
    kTableRule,
    kTableRow,
    kComment,
    kMath
  };

  Span span;                // Without the line break.
  std::size_t content = 0;  // Where its text starts, unless the role is kOther.
  std::size_t dropped = 0;  // How many bytes shorter it was made for cmark.
  std::size_t cut = 0;      // How many more it lost at its end, which could not matter to cmark.
  std::size_t closed = 0;   // Comment, math: the end of the closing mark.
  Role role = Role::kOther;

  Span text() const { return {content, span.end}; }
};

// In the tree, a table's head is the last line of a paragraph, and each later line of it is a
// thematic break, as a comment and math are; the lines' roles tell them apart.
class BlockTree {
 public:
  // Parses `text` from the line that starts at `begin`.
  BlockTree(std::string_view text, std::size_t begin, std::size_t most_depth);

  cmark_node* root() const { return root_; }
  // By cmark's line numbers. A number past the end gives an empty line at the end of the text.
  const SourceLine& line(int number) const;
  const RegionFinder& regions() const { return regions_; }
  const std::vector<KeptQuery>& kept() const { return kept_; }
  // Where the lines of text start that look like link definitions.
  const std::vector<std::size_t>& labelled_lines() const { return labelled_lines_; }

 private:
  friend class BlockFeeder;

  std::pmr::monotonic_buffer_resource arena_;  // Holds all of cmark's memory.
  std::pmr::vector<SourceLine> lines_;
  cmark_node* root_ = nullptr;
  RegionFinder regions_;
  std::vector<KeptQuery> kept_;
  std::vector<std::size_t> labelled_lines_;
};

}  // namespace vaultq::index
