// One YAML document as a Value, built from libyaml's events without recursion.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::index {

// Where a value is written. Its parts are in the order of its items or entries; those that an
// alias or "<<" brings in have none.
struct YamlPlace {
  Span span;
  std::vector<YamlPlace> parts;
};

struct YamlDocument {
  Value value;
  YamlPlace place;                      // Only if asked for.
  std::vector<std::size_t> wiki_links;  // Where each value that is a wiki link has its "[[".
  std::optional<Diagnostic> error;      // If set, the above are empty.
  std::size_t error_offset = 0;
};

// `alias_nodes` counts what aliases have expanded to so far, in all the YAML of a page.
YamlDocument ParseYaml(std::string_view source, const Limits& limits, std::size_t& alias_nodes,
                       bool with_places = false);

}  // namespace vaultq::index
