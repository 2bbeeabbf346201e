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
  kExternalLink,
};
inline constexpr std::size_t kKindCount = static_cast<std::size_t>(Kind::kExternalLink) + 1;

enum class LinkForm : std::uint8_t { kWiki, kMarkdown, kReference, kCanvas };

// What else there is to know of a link, as bits.
enum LinkTrait : std::uint8_t {
  kEmbed = 1,
  kBelowFolder = 2,     // Its name is its page's folder and then the path as written.
  kFileUnlessPage = 4,  // Such as [[a.b#c]], which has a `toFile` unless it reaches a page.
  kFromSiteRoot = 8,    // Such as (/docs/a), which may lead out of the vault to a site round it.
  kUnseen = 16,         // It is in a comment, or a template has yet to fill it in.
  kReachesWhole = 32,   // Set when it is resolved: what looked like a place is part of the name.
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
  // External link: `url`.
  std::string name;
  // Task, task state: `state`. Either link: `alias`, or empty. Tag: `parent`.
  std::string label;
  // Header: `level`. Task state: `count`. Table row: the table's `pos`.
  std::uint32_t number = 0;
  bool to_file = false;      // Link: `name` is `toFile`.
  bool as_template = false;  // Link: `asTemplate`.
  LinkForm form = LinkForm::kWiki;
  std::uint8_t traits = 0;
  std::string place;  // Link: `place`, or empty.
  std::string whole;  // Link: the name that it has if a place such as $PATH is none; or empty.
  // Link: its path as written, with any ending; empty for a place on its own page. That of a
  // reference link lies in its definition, and that of a canvas card in a JSON string.
  Span written;
  Span written_place;  // What follows it. It is a part of the path if the link reaches `whole`.
  Span extent;         // Link, header, anchor: all of it, less a leading "!".

  std::vector<std::string> tags;
  // What the note itself defines: attributes, emoji marks, cells, a data block's keys. Never tag,
  // ref, page, pos, tags or itags; any other name takes the place of the built-in one.
  Map attributes;
};

struct ExtractedPage {
  std::vector<std::string> tags;
  std::vector<std::string> all_tags;  // Wherever they are written.
  // Frontmatter, then attributes outside list items. Never a name that objects cannot replace, nor
  // name, size, lastModified, contentType or perm.
  Map attributes;
  std::vector<std::string> aliases;
  std::vector<ExtractedObject> objects;  // By `pos`; a parent or section precedes its members.
  std::vector<Diagnostic> warnings;      // With a line; the caller adds the file.
};

}  // namespace vaultq::index
