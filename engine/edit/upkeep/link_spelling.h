// How a link is written so as to reach a file, in the style that it had.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "index/extract/extracted_page.h"

namespace vaultq::edit {

// What could replace `link.written` in `text`, the best first. `source` and `target` are paths from
// the vault's root. There is none if the link would have to hold one of [ ] | #.
std::vector<std::string> Spellings(const index::ExtractedObject& link, std::string_view text,
                                   std::string_view source, std::string_view target);

// `spelling` as it has to stand at `offset` in `text`, where it may be inside quotes: those of a
// canvas's JSON, or of a value in frontmatter.
std::string Quoted(std::string_view spelling, const index::ExtractedObject& link,
                   std::string_view text);

}  // namespace vaultq::edit
