// Characters that belong to the one before them.
#pragma once

namespace vaultq {

bool IsMark(char32_t c);  // An accent, a vowel sign or the like.

// A mark that only picks a glyph.
constexpr bool IsVariationSelector(char32_t c) {
  return (c >= 0xFE00 && c <= 0xFE0F) || (c >= 0xE0100 && c <= 0xE01EF);
}

}  // namespace vaultq
