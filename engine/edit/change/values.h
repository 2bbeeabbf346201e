// Values as people type them, and as each place in a note spells them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::edit {

// A value that is to be written.
struct Given {
  // As frontmatter reads what follows "key: ". What is invalid there, or would lose a part, is
  // text.
  static Given Typed(std::string_view text, const Limits& limits);
  // With dates and links as their text. Throws for what no note can hold.
  static Given Of(const Value& value, const Limits& limits);

  std::string Yaml() const;
  std::string Toml() const;  // Throws for null.
  // For [key:: value] and its like. Throws for a line break.
  std::string Inline(const Limits& limits) const;

  Value value;
  std::optional<std::string> spelling;  // Of a number, boolean or null: 1.10 is not written as 1.1.
};

// As an item of a YAML list in brackets.
std::string FlowYaml(const Value& value);
// A key, or for TOML a path of keys.
std::string YamlKey(std::string_view key);
std::string TomlKey(std::string_view path);
// What `source` means after "key: " in YAML; its text if it is invalid.
Value ReadYaml(std::string_view source, const Limits& limits);

// As ==, but NaN is itself.
bool Same(const Value& a, const Value& b);

// In these, "a.b" is the key "b" in the map at "a", unless there is a key of that whole name.
const Value* FindPath(const Map& map, std::string_view path);
Map WithPath(Map map, std::string_view path, const Value& value);
Map WithoutPath(const Map& map, std::string_view path);  // Nor what that leaves empty.

}  // namespace vaultq::edit
