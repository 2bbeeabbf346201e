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

struct RenderedPage {
  std::string file;  // Below the vault.
  std::string text;
  std::vector<Diagnostic> failures;  // One for each live block that failed and was left as it is.
};

}  // namespace vaultq
