// The attributes of a page that are too costly to work out unless they are named.
#pragma once

#include <string_view>

namespace vaultq::engine {

// Whether a page that has become a plain map, as in a template, lacks this attribute.
constexpr bool IsLeftOutOfPages(std::string_view name) {
  return name == "content" || name == "backlinks" || name == "outlinks" || name == "frontmatter" ||
         name == "allTags";
}

}  // namespace vaultq::engine
