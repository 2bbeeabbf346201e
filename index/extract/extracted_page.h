// What one page's text yields, before it is stored. Nothing here depends on any other page.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/value.h"

namespace vaultq::index {

enum class Kind : std::uint8_t {
  kPage,
  kTask,
  kTaskState,
  kItem,
  kParagraph,
  kHeader,
  kTable,
  kData,
  kLink,
  kAnchor,
  kTag,
  kAttachment,
  kAspiringPage,  // Never extracted: it is a link that reaches nothing.
};

// An object other than the page itself. `ref`, `itags` and the like are derived when it is read.
struct ExtractedObject {
  static constexpr std::int32_t kNone = -1;

  Kind kind = Kind::kParagraph;
  std::uint32_t pos = 0;         // In UTF-16 code units. A tag has that of its first use.
  std::uint32_t line = 0;        // From 1.
  std::int32_t section = kNone;  // The nearest header above, as an index into `objects`.
  std::int32_t parent = kNone;   // Task, item: the enclosing task or item, likewise.

  // Bytes of the page's text. Task, item, paragraph: `text`. Link: `snippet`.
  Span text;
  // Task, item, header, anchor, tag: `name`. Link: `toPage` or `toFile`. Data: its `tag`.
  std::string name;
  // Task, task state: `state`. Link: `alias`, or empty. Tag: `parent`.
  std::string label;
  // Header: `level`. Task state: `count`. Table row: the table's `pos`.
  std::uint32_t number = 0;
  bool to_file = false;      // Link: `name` is `toFile`.
  bool as_template = false;  // Link: `asTemplate`.

  std::vector<std::string> tags;
  // What the note itself defines: attributes, emoji marks, cells, a data block's keys. Never tag,
  // ref, page, pos, tags or itags; any other name takes the place of the built-in one.
  Map attributes;
};

struct ExtractedPage {
  std::vector<std::string> tags;
  // Frontmatter, then attributes outside list items. Never a name that objects cannot replace, nor
  // name, size, lastModified, contentType or perm.
  Map attributes;
  std::vector<std::string> aliases;
  std::vector<ExtractedObject> objects;  // By `pos`; a parent or section precedes its members.
  std::vector<Diagnostic> warnings;      // With a line; the caller adds the file.
};

}  // namespace vaultq::index
