// The fields that a note defines: in its frontmatter, as `key:: value`, and as marks on a task.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "vaultq/value.h"

namespace vaultq::engine::dataview {

// `value` with a date, duration or link for each text in it that is wholly one.
Value FromFrontmatter(const Value& value);

// In lower case, with `-` for white space, and without punctuation.
std::string CanonicalKey(std::string_view key);

// Gathers the values of each key, in the order in which the keys are first seen.
class Fields {
 public:
  void Add(std::string_view key, Value value);
  void Add(const Fields& others);
  // The bracketed fields of a line, or else its whole-line field.
  void AddLine(std::string_view line);
  // Likewise of a list item's lines joined, where marks such as 📅 count too.
  void AddItem(std::string_view text, bool is_task);
  // Adds the canonical form of each key, unless a key is written so.
  void AddCanonicalKeys();

  bool empty() const { return entries_.empty(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }
  const Value* FirstValueOf(std::string_view key) const;

  // A key with several values has an array of them.
  Map ToMap() const;

 private:
  void AddWholeLine(std::string_view line);

  std::vector<std::pair<std::string, List>> entries_;
  std::unordered_map<std::string, std::size_t> places_;
};

}  // namespace vaultq::engine::dataview
