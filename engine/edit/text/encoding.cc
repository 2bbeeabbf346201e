#include "engine/edit/text/encoding.h"

#include <algorithm>

#include "engine/edit/text/note.h"
#include "index/text/lines.h"

namespace vaultq::edit {
namespace {

constexpr char32_t kByteOrderMark = 0xFEFF;

bool HasUtf8Sequence(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t begin = at;
    NextCodePoint(bytes, at);
    if (at > begin + 1) return true;
  }
  return false;
}

}  // namespace

// A file that mixes UTF-8 with stray bytes is UTF-8 that something was pasted into.
Encoding::Encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) {
    form_ = Form::kUtf16Little;
  } else if (bytes.starts_with("\xFE\xFF")) {
    form_ = Form::kUtf16Big;
  } else if (!IsValidUtf8(bytes) && !HasUtf8Sequence(bytes)) {
    form_ = Form::kWindows1252;
  }
}

std::string_view Encoding::name() const {
  if (is_utf16()) return "UTF-16";
  return form_ == Form::kUtf8 ? "UTF-8" : "Windows-1252";
}

std::size_t Encoding::MarksSize(std::string_view bytes) const {
  const std::optional<std::string> mark = Encode(kByteOrderMark);
  std::size_t size = 0;
  while (mark && index::HasAt(bytes, size, *mark)) size += mark->size();
  return size;
}

std::size_t Encoding::Next(std::string_view bytes, std::size_t at) const {
  if (is_utf16()) return std::min(at + 2, bytes.size());
  NextCodePoint(bytes, at);
  return at;
}

bool Encoding::HasAt(std::string_view bytes, std::size_t at, char ascii) const {
  if (is_utf16()) return index::HasAt(bytes, at, Utf16Unit(ascii));
  return index::ByteAt(bytes, at) == ascii;
}

std::string Encoding::Decode(std::string_view bytes) const {
  // The slash keeps the first bytes from passing for a byte order mark.
  const std::string start = is_utf16() ? Utf16Unit(kByteOrderMark) + Utf16Unit('/') : "/";
  return Decoded(start + std::string(bytes)).substr(1);
}

std::optional<std::string> Encoding::Encode(char32_t c) const {
  if (is_utf16()) {
    if (c < 0x10000) return Utf16Unit(c);
    return Utf16Unit(0xD800 | (c - 0x10000) >> 10) + Utf16Unit(0xDC00 | (c & 0x3FF));
  }
  std::string utf8;
  AppendCodePoint(c, utf8);
  if (form_ == Form::kUtf8 || c < 0x80) return utf8;
  for (int value = 0x80; value <= 0xFF; ++value) {
    std::string byte(1, static_cast<char>(value));
    if (Decode(byte) == utf8) return byte;
  }
  return std::nullopt;
}

std::string Encoding::Utf16Unit(char32_t unit) const {
  const auto high = static_cast<char>(unit >> 8);
  const auto low = static_cast<char>(unit & 0xFF);
  return form_ == Form::kUtf16Big ? std::string{high, low} : std::string{low, high};
}

}  // namespace vaultq::edit
