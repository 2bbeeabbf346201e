// Gathering the tags and attributes of one object as a page is read.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/value.h"

namespace vaultq::index {

// The texts in a list, or the parts of a text between `separators`; trimmed, and none empty.
std::vector<std::string> NamesIn(const Value& value, std::string_view separators);

// The tags that the value of a `tags` key names.
std::vector<std::string> TagsIn(const Value& value);

class Annotations {
 public:
  void AddTag(std::string_view tag);

  // Passes over the names that no note may set. Values that `gather` under one key make a list.
  void Set(std::string_view key, Value value, bool gather = false);

  std::vector<std::string> TakeTags() { return std::move(tags_); }
  void MoveInto(std::vector<std::string>& tags, Map& attributes);

 private:
  std::vector<std::string> tags_;
  std::set<std::string, std::less<>> many_tags_;  // A copy of `tags_`, once they are many.
  Map attributes_;
  std::map<std::string, List, std::less<>> gathered_;
};

// Whether `key` is one that a page takes from its file alone.
bool IsFileAttribute(std::string_view key);

}  // namespace vaultq::index
