// Frontmatter in TOML, as Hugo and Zola write it.
#pragma once

#include <string_view>

#include "index/yaml/reader.h"

namespace vaultq::index {

// Dates and times stay text as written. If `source` is invalid, each line above its first table is
// read alone. `place` is where it starts in the page.
YamlMap ReadToml(std::string_view source, std::size_t place, const Limits& limits,
                 Warnings& warnings);

}  // namespace vaultq::index
