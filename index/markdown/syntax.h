// The small pieces of inline syntax. Each function looks at `text` from `at` on and gives nothing
// (or kNowhere) if its piece does not start there. A failed match never reads past the next place
// where the same piece could start, so trying one at every offset takes linear time.
#pragma once

#include <optional>
#include <string_view>

#include "vaultq/diagnostic.h"

namespace vaultq::index {

struct NameMatch {
  Span name;
  std::size_t end = 0;
};

struct LinkMatch {
  Span target;
  Span alias;
  std::size_t end = 0;
};

struct KeyMatch {
  Span key;
  bool doubled = false;  // Written with "::".
  std::size_t end = 0;   // After the colons.
};

struct EmojiMatch {
  std::string_view key;
  std::string_view value;  // Empty for a recurrence, whose text runs on to the next mark.
  std::size_t end = 0;
};

std::optional<NameMatch> MatchTag(std::string_view text, std::size_t at);       // #name, #<a name>
std::optional<NameMatch> MatchAnchor(std::string_view text, std::size_t at);    // $name
std::optional<NameMatch> MatchCheckbox(std::string_view text, std::size_t at);  // [x] and a space
std::optional<LinkMatch> MatchWikiLink(std::string_view text, std::size_t at);  // [[target|alias]]
std::optional<LinkMatch> MatchDestination(std::string_view text, std::size_t at);  // (path "title")
std::optional<KeyMatch> MatchKey(std::string_view text, std::size_t at);           // key: or key::
std::optional<EmojiMatch> MatchEmojiMark(std::string_view text, std::size_t at);  // 📅 2024-03-14

// The end of an HTML tag or of an autolink, such as <https://example.org>.
std::size_t SkipAngleBrackets(std::string_view text, std::size_t at);
// The end of the bare URL whose "://" is at `at`.
std::size_t SkipUrl(std::string_view text, std::size_t at);

// Whether `target` starts with a scheme, such as "https:".
bool HasScheme(std::string_view target);

}  // namespace vaultq::index
