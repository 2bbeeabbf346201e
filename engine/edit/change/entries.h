// Where the keys and values of frontmatter are written. The libraries that read YAML and TOML keep
// no comments or spacing and refuse what is partly invalid, so this goes by the look of the lines.
// It may be wrong about odd ones, which shows when the edited text is read again.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/limits.h"

namespace vaultq::edit {

struct Entry {
  std::string path;  // Its key, after those above it and a dot.
  Span lines;        // With their line breaks, but without the comments that follow.
  Span value;        // On the key's line and on, less a comment. If empty, just after the colon.
  Span below;        // A YAML value that starts on a later line, from the line break before it.
  // It is a map in lines of its own. A TOML table is one from its header on, and has no value.
  bool is_section = false;
  std::size_t next_key = 0;  // Where the line of a section's next key would start,
  std::string indent;        // and how.
};

// The first is the section of all `body`. Those in YAML's inner maps are left out unless they are
// on the way to `path`.
std::vector<Entry> YamlEntries(std::string_view text, Span body, std::string_view path,
                               const Limits& limits);
// For YAML that is one map in braces, as JSON is; else none. An entry's `lines` are then itself and
// a comma, and the section's `indent` is what goes before a next key.
std::vector<Entry> JsonEntries(std::string_view text, Span body, const Limits& limits);
std::vector<Entry> TomlEntries(std::string_view text, Span body);

// Whether `path` lies below `above`.
bool IsBelow(std::string_view path, std::string_view above);

// The items of the list in brackets at `list`, less spaces and comments.
std::vector<Span> FlowItems(std::string_view text, Span list);
// Those after each "- " in `lines`.
std::vector<Span> BlockItems(std::string_view text, Span lines);

}  // namespace vaultq::edit
