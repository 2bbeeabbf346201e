// The parts of a page that rendering may replace.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "index/markdown/inlines.h"

namespace vaultq::index {

struct PagePart {
  enum class Type : std::uint8_t {
    kFence,
    kCode,  // Within a line.
    kLink,
    kComment,
    kId,  // The ^id of a block or the {#id} of a header.
    kKeptResult,
  };
  enum class Within : std::uint8_t { kText, kHeader, kCell };

  Type type = Type::kFence;
  Within within = Within::kText;
  int line = 0;
  Span span;              // A link's takes in its "!".
  Span margin;            // The marks of lists and quotes before the block that it is in.
  std::string_view name;  // A fence's language, the code, or the id.
  std::string body;       // Of a fence, less those marks.
  Mark link;

  bool is_embed() const { return type == Type::kLink && span.begin < link.span.begin; }
};

// Those of `text` from the line at `begin` on, by where they start. They point into `text`.
std::vector<PagePart> FindPageParts(std::string_view text, std::size_t begin, const Limits& limits);

// What a further line needs before it to stay in the lists and quotes that `margin` has.
std::string PrefixFor(std::string_view margin);

}  // namespace vaultq::index
