// Whether a list has an item. A long list that is asked about again and again, as in
// `where name in {...}`, is hashed, or the query would take quadratic time.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <unordered_set>

#include "vaultq/value.h"

namespace vaultq::engine {

class MemberCache {
 public:
  // By Value's ==.
  bool Holds(const Value& list, const Value& item);

 private:
  struct Entry {
    Value list;  // Keeps its address from being used again.
    unsigned score = 0;
    std::optional<std::unordered_set<std::string>> keys;
  };

  Entry& EntryOf(const Value& list);

  std::array<Entry, 8> entries_;
};

}  // namespace vaultq::engine
