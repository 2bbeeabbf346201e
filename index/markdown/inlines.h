// Finds tags, links, anchors and attributes in the source of one block, in linear time.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "index/markdown/definitions.h"
#include "index/text/warnings.h"
#include "vaultq/limits.h"

namespace vaultq::index {

struct Mark {
  enum class Type : std::uint8_t {
    kTag,
    kAnchor,
    kWikiLink,
    kMarkdownLink,  // Also a reference link, whose name lies in its definition.
    kAttribute,
    kEmoji,
    kValueTag,  // A tag that is only a part of the value in [key: value].
    kUrl,       // Bare, or in < >.
    kBlockId,   // Of a task.
    kHtmlId,    // Only with InlineMode::kMarkup, as is the next.
    kCode,      // Its name is what the backticks enclose.
  };

  Type type = Type::kTag;
  bool gathers = false;    // Attribute: written with "::".
  Span span;               // All of it. Links and tags may lie inside an attribute.
  std::string_view name;   // The key of an attribute or emoji; the target of a link.
  std::string_view value;  // The alias of a link.
  std::size_t label = 0;   // Where the label of a reference link starts; else 0.

  bool is_link() const { return type == Type::kWikiLink || type == Type::kMarkdownLink; }
};

enum class InlineMode {
  kText,
  kTask,       // Emoji marks count too.
  kPhrase,     // A header or cell, where "key:: value" needs brackets.
  kLiveBlock,  // Links only, wherever they stand.
  kMarkup,     // As kPhrase, and code spans and the ids of HTML tags too.
};

// Replaces `marks` with those in `span` of `text`, in order. A link is ordered by its target.
// Reference links are found only if `definitions` is given.
void ScanInlines(std::string_view text, Span span, InlineMode mode, const Limits& limits,
                 Warnings& warnings, std::vector<Mark>& marks,
                 const Definitions* definitions = nullptr);

}  // namespace vaultq::index
