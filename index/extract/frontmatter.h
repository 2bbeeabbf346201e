// The top of a page: its frontmatter, and the tag that makes it a template.
#pragma once

#include <string_view>

#include "index/yaml/reader.h"

namespace vaultq::index {

struct Frontmatter {
  Span yaml;             // Between the lines of dashes.
  std::size_t body = 0;  // Where the rest of the page starts.
  bool is_toml = false;  // Then they are lines of +++, and `yaml` is TOML.
};

// All zero if the page has none.
Frontmatter FindFrontmatter(std::string_view text);

// Its keys, with the offsets of its links counted from the start of the page.
YamlMap ReadFrontmatter(std::string_view text, const Frontmatter& frontmatter, YamlReader& yaml);

bool StartsWithTemplateTag(std::string_view text);

}  // namespace vaultq::index
