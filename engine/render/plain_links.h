// Writing links as standard Markdown.
#pragma once

#include <string>
#include <string_view>

#include "index/markdown/inlines.h"

namespace vaultq::engine {

// The URL of the file `to`, from the file `from`. Both are paths below the vault.
std::string RelativeUrl(std::string_view from, std::string_view to, std::string_view fragment);

// What Obsidian shows for a wiki link: its alias, else its target with " > " before a place.
std::string ShownText(const index::Mark& link);

// A link to `url`, or an image if `embeds` and a browser can show the file `to` as one.
std::string MarkdownLink(const index::Mark& wiki_link, std::string_view to, std::string_view url,
                         bool embeds);

}  // namespace vaultq::engine
