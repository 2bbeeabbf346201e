// One YAML document as a Value, built from libyaml's events without recursion.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::index {

struct YamlDocument {
  Value value;
  std::vector<std::size_t> wiki_links;  // Where each value that is a wiki link has its "[[".
  std::optional<Diagnostic> error;      // If set, the above are empty.
  std::size_t error_offset = 0;
};

// `alias_nodes` counts what aliases have expanded to so far, in all the YAML of a page.
YamlDocument ParseYaml(std::string_view source, const Limits& limits, std::size_t& alias_nodes);

}  // namespace vaultq::index
