// Kept queries: HTML comments that hold a query, below which its result stands in the page.
#pragma once

#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/limits.h"

namespace vaultq::index {

inline constexpr std::string_view kKeptEnd = "<!-- /vaultq -->";

struct KeptQuery {
  Span marker;   // From "<!--" to "-->".
  Span dialect;  // Empty if it names none.
  Span query;    // Trimmed.
  // The lines between the marker's last and the closing one, with their line breaks. If there is no
  // closing line it is empty, and lies where the marker's next line starts or the text ends.
  Span result;
  bool closed = false;
};

// Those outside code and %% comments, from the line at `begin` on, which is past any frontmatter.
std::vector<KeptQuery> FindKeptQueries(std::string_view text, std::size_t begin,
                                       const Limits& limits);

}  // namespace vaultq::index
