// What Obsidian knows of a page, and so what Dataview, Tasks and Bases all start from. Views point
// into the page's text, and lines count from 0.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine::obsidian {

inline constexpr int kNone = -1;

// A link to something in the vault.
struct WrittenLink {
  std::string_view path() const;   // `target` up to its first #.
  std::string_view place() const;  // What follows that #: a header, or ^ and a block's id.
  // The alias, else the target with each # as " > ", a leading one dropped.
  std::string display() const;

  std::string target;  // As written, but percent-decoded in a Markdown link.
  std::optional<std::string> alias;
  bool embed = false;
  bool is_markdown = false;
  int line = 0;
};

struct Tag {
  std::string_view name;  // Without its #.
  int line = 0;
};

struct Header {
  std::string_view text;  // As written, less its marks.
  int line = 0;
};

struct ListItem {
  bool is_task() const { return !status.empty(); }

  std::string_view marker;  // "-", "2."
  std::string_view status;  // The one character in a task's box; else empty.
  // After the marker and box, up to a nested list, trimmed. Later lines keep their margins.
  std::string_view text;
  std::size_t offset = 0;  // Of the marker.
  int line = 0;
  int line_count = 1;
  int list_line = 0;  // The first line of the outermost list around it.
  bool quoted = false;

  int parent = kNone;  // These two are places in Outline::items,
  std::vector<int> children;
  int header = kNone;  // and this, the nearest above, in Outline::headers.
};

// Each list is in the order of the text.
struct Outline {
  Map frontmatter;  // A key `a.b` does not nest.
  std::size_t body = 0;
  std::vector<Header> headers;
  std::vector<ListItem> items;
  std::vector<Tag> tags;           // Those of the body, with repeats.
  std::vector<WrittenLink> links;  // Likewise, embeds included.
};

// A pure function that no text makes fail.
Outline ReadOutline(std::string_view text, const Limits& limits);

// The link that `text` is, if it is wholly a wiki link or a local Markdown link.
std::optional<WrittenLink> AsWrittenLink(std::string_view text);
// Those of the texts in `frontmatter`, at any depth, that are wholly a link and no embed.
std::vector<WrittenLink> FrontmatterLinks(const Map& frontmatter);

}  // namespace vaultq::engine::obsidian
