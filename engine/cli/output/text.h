// Text as a terminal shows it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/display.h"

namespace vaultq::cli {

bool IsUtf8(std::string_view text);
constexpr bool StartsCodePoint(char byte) { return (byte & 0xC0) != 0x80; }
int CountCodePoints(std::string_view text);
// The last place at or before `offset` where a code point starts, or the text ends.
std::size_t CodePointStart(std::string_view text, std::size_t offset);

// The columns that printable `text` takes.
std::size_t DisplayWidth(std::string_view text);

// Printable `text` in at most `width` columns, with an ellipsis for its end, or for its start.
std::string ClipEnd(std::string_view text, std::size_t width);
std::string ClipStart(std::string_view text, std::size_t width);

// "1 page", "2 pages".
std::string Counted(std::size_t count, std::string_view noun);

// Only the case of ASCII letters.
bool EqualIgnoringCase(std::string_view a, std::string_view b);

std::string_view Trim(std::string_view text);

// The parts between separators; one at the very end starts no further part.
std::vector<std::string_view> Split(std::string_view text, char separator);

}  // namespace vaultq::cli
