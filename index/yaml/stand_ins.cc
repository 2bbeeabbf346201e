#include "index/yaml/stand_ins.h"

#include <charconv>

#include "index/text/lines.h"

namespace vaultq::index {
namespace {

constexpr char32_t kShift = 0x10C000;  // Into the end of the last plane, which starts with:
constexpr std::string_view kLeadingByte = "\xF4";
constexpr std::size_t kEscapeSize = std::string_view("uD83D").size();

bool NeedsStandIn(char32_t c) { return (c >= 0x7F && c <= 0x9F) || c == 0x2028 || c == 0x2029; }

// The surrogate that the escape at `at`, past its backslash, stands for; or 0.
char32_t SurrogateAt(std::string_view text, std::size_t at) {
  if (ByteAt(text, at) != 'u' || at + kEscapeSize > text.size()) return 0;
  unsigned unit = 0;
  std::from_chars(&text[at + 1], text.data() + at + kEscapeSize, unit, 16);
  return (unit & 0xF800) == 0xD800 ? unit : 0;
}

}  // namespace

std::optional<std::string> WithStandIns(std::string_view source) {
  const auto is_plain = [](char c) {
    return c != '\\' && c != '\x7F' && c != '\xC2' && c != '\xE2';
  };
  if (std::ranges::all_of(source, is_plain) || source.find(kLeadingByte) != kNowhere)
    return std::nullopt;
  std::string masked;
  bool escaped = false;
  for (std::size_t at = 0; at < source.size();) {
    const char32_t c = NextCodePoint(source, at);
    escaped = c == '\\' && !escaped;
    AppendCodePoint(NeedsStandIn(c) || (escaped && SurrogateAt(source, at) != 0) ? c + kShift : c,
                    masked);
  }
  return masked.size() == source.size() ? std::nullopt : std::optional(std::move(masked));
}

std::string WithoutStandIns(std::string_view scalar, bool has_escapes) {
  constexpr char32_t kBackslash = kShift + '\\';
  std::string plain;
  for (std::size_t at = 0; at < scalar.size();) {
    char32_t c = NextCodePoint(scalar, at);
    if (const char32_t high = c == kBackslash && has_escapes ? SurrogateAt(scalar, at) : 0) {
      std::size_t next = at += kEscapeSize;
      const char32_t low = next < scalar.size() && NextCodePoint(scalar, next) == kBackslash
                               ? SurrogateAt(scalar, next)
                               : 0;
      const bool is_pair = high < 0xDC00 && low >= 0xDC00;
      c = is_pair ? 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)) : 0xFFFD;
      if (is_pair) at = next + kEscapeSize;
    } else if (c == kBackslash || (c > kShift && NeedsStandIn(c - kShift))) {
      c -= kShift;
    }
    AppendCodePoint(c, plain);
  }
  return plain;
}

}  // namespace vaultq::index
