// Bounds on what one page, query or template may cost. Passing one is an error that names it; for
// a page it is a warning, and the other pages are indexed.
#pragma once

#include <cstddef>

namespace vaultq {

struct Limits {
  std::size_t page_bytes = std::size_t{32} << 20;    // A larger page gives its page object only.
  std::size_t markdown_depth = 100;                  // Lists, quotes and brackets in a page.
  std::size_t yaml_depth = 100;                      // Lists and maps in YAML.
  std::size_t yaml_alias_nodes = 100'000;            // Values that a page's aliases expand to.
  std::size_t syntax_depth = 256;                    // Nesting of a query, template or value.
  std::size_t template_depth = 100;                  // Templates and queries that run others.
  std::size_t regex_bytes = std::size_t{8} << 20;    // Memory of one compiled regex.
  std::size_t value_bytes = std::size_t{256} << 20;  // One value, or a template's output.
};

}  // namespace vaultq
