// What the attribute index holds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "index/sqlite/database.h"
#include "index/store/schema.h"

namespace vaultq::index {

// A key that has entries, and what sorts of value those hold.
struct AttributeKey {
  std::int64_t id = 0;
  bool has_numbers = false;
  bool has_texts = false;
  bool has_maps = false;
  bool has_others = false;
};

}  // namespace vaultq::index
