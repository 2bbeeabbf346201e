// What a vault can tell about itself.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "vaultq/value.h"

namespace vaultq {

// Something that a query can start with.
struct SourceInfo {
  std::string name;
  bool is_kind = false;  // Otherwise a tag.
  std::size_t count = 0;
};

struct AttributeInfo {
  std::string name;
  std::size_t count = 0;           // The objects on which it is not null.
  std::vector<Value::Type> types;  // The most frequent first.
  // Its most frequent values, with their counts. The items of a list count one by one.
  std::vector<std::pair<Value, std::size_t>> common;
};

struct RenderOptions {
  // Also runs `dataview`, `tasks` and `base` fences, inline `= ...` and embedded .base files.
  bool all_blocks = false;
  // Also puts embedded notes in place, makes links relative Markdown ones, and drops %% comments.
  bool plain = false;
};

struct RenderedPage {
  std::string file;  // Below the vault, spelled as on disk.
  std::string text;
  // An error for each live block that failed and was left as it is. A warning for each that needs
  // JavaScript, and for each embed that could not be put in place.
  std::vector<Diagnostic> failures;
};

}  // namespace vaultq
