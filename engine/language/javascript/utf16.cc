#include "engine/language/javascript/utf16.h"

#include "index/text/position.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr char32_t kFirstOfPairs = 0x10000;
constexpr char32_t kHighHalf = 0xD800;
constexpr char32_t kLowHalf = 0xDC00;
constexpr char32_t kHalfBits = 0x3FF;

bool IsHalf(char32_t unit, char32_t half) { return (unit & ~kHalfBits) == half; }

}  // namespace

std::size_t Utf16Length(std::string_view text) {
  std::size_t length = 0;
  for (const char byte : text) length += index::Utf16Units(byte);
  return length;
}

std::string Utf16Slice(std::string_view text, std::size_t begin, std::size_t end) {
  std::string slice;
  if (begin >= end) return slice;
  for (std::size_t at = 0, unit = 0; at < text.size() && unit < end;) {
    const char32_t c = NextCodePoint(text, at);
    const std::size_t after = unit + (c >= kFirstOfPairs ? 2 : 1);
    if (after > begin) AppendCodePoint(unit >= begin && after <= end ? c : kReplacement, slice);
    unit = after;
  }
  return slice;
}

std::u16string ToUtf16(std::string_view text) {
  std::u16string units;
  for (std::size_t at = 0; at < text.size();) {
    const char32_t c = NextCodePoint(text, at);
    if (c < kFirstOfPairs) {
      units += static_cast<char16_t>(c);
    } else {
      units += static_cast<char16_t>(kHighHalf | (c - kFirstOfPairs) >> 10);
      units += static_cast<char16_t>(kLowHalf | (c & kHalfBits));
    }
  }
  return units;
}

std::string FromUtf16(std::u16string_view units) {
  std::string text;
  for (std::size_t i = 0; i < units.size(); ++i) {
    char32_t c = units[i];
    if (IsHalf(c, kHighHalf) && i + 1 < units.size() && IsHalf(units[i + 1], kLowHalf)) {
      c = kFirstOfPairs + ((c & kHalfBits) << 10 | (units[++i] & kHalfBits));
    }
    AppendCodePoint(IsHalf(c, kHighHalf) || IsHalf(c, kLowHalf) ? kReplacement : c, text);
  }
  return text;
}

}  // namespace vaultq::engine
