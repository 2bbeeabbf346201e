// The words and literals that Dataview's queries share with the fields written in a page. A Take
// function reads from the start of `text`, and shortens it only if it gives something.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "vaultq/value.h"

namespace vaultq::syntax::dataview {

bool IsEmoji(char32_t c);          // Or a part of one.
bool IsNameCharacter(char32_t c);  // A letter, digit, `_`, `-` or emoji.
// How many bytes at the start of `text` make an identifier.
std::size_t IdentifierSize(std::string_view text);

bool Take(std::string_view& text, std::string_view start);
std::string_view SkipSpace(std::string_view text);

std::optional<bool> TakeBoolean(std::string_view& text);
std::optional<double> TakeNumber(std::string_view& text);
std::optional<std::string> TakeString(std::string_view& text);
std::optional<std::string> TakeTag(std::string_view& text);  // With its #.
std::optional<Value::Link> TakeLink(std::string_view& text);
std::optional<Value::Duration> TakeDuration(std::string_view& text);  // Not normalised.

// Whether `text` is `form`, with any digit for each 0.
bool HasForm(std::string_view text, std::string_view form);
std::optional<double> FirstNumberIn(std::string_view text);

// What `take` reads, if that is all of `text`.
template <typename Taker>
auto Wholly(Taker take, std::string_view text) {
  auto taken = take(text);
  if (!text.empty()) taken.reset();
  return taken;
}

// A link to "path", "path#header" or "path#^block".
Value::Link LinkTo(std::string_view target);
// The subpath of a link to that header. One with nothing left when cleaned is a space, since an
// empty subpath means the whole file.
std::string HeaderSubpath(std::string_view header);

// The words for dates that follow from the clock.
struct Shorthand {
  enum class Unit { kInstant, kDay, kWeek, kMonth, kYear };

  std::string_view word;
  Unit unit;
  bool is_end = false;
  int days = 0;  // From today.
};
const Shorthand* FindShorthand(std::string_view word);

}  // namespace vaultq::syntax::dataview
