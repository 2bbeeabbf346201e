// Escaping, measuring and clipping, by grapheme cluster so that no emoji or accent is cut in two.
#include "engine/cli/output/text.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

namespace vaultq::cli {
namespace {

constexpr std::string_view kEllipsis = "…";

struct CodePoint {
  utf8proc_int32_t value = -1;  // Negative for a byte that is not UTF-8.
  std::size_t size = 1;
};

CodePoint FirstCodePoint(std::string_view text) {
  CodePoint point;
  const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                     static_cast<utf8proc_ssize_t>(text.size()), &point.value);
  if (size > 0) point.size = size;
  return point;
}

bool IsPlainAscii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; });
}

struct Cluster {
  std::size_t size = 0;
  std::size_t width = 0;
};

Cluster FirstCluster(std::string_view text) {
  constexpr utf8proc_int32_t kEmojiPresentation = 0xFE0F;
  Cluster cluster;
  utf8proc_int32_t previous = 0;
  utf8proc_int32_t state = 0;
  while (cluster.size < text.size()) {
    const auto [c, size] = FirstCodePoint(text.substr(cluster.size));
    if (cluster.size > 0 && utf8proc_grapheme_break_stateful(previous, c, &state)) break;
    const utf8proc_property_t& property = *utf8proc_get_property(c);
    if (c == kEmojiPresentation || property.boundclass == UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR) {
      cluster.width = 2;
    } else if (property.boundclass == UTF8PROC_BOUNDCLASS_SPACINGMARK) {
      ++cluster.width;
    } else {
      cluster.width = std::max<std::size_t>(cluster.width, property.charwidth);
    }
    cluster.size += size;
    previous = c;
  }
  return cluster;
}

}  // namespace

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    const CodePoint point = FirstCodePoint(text);
    if (point.value < 0) return false;
    text.remove_prefix(point.size);
  }
  return true;
}

int CountCodePoints(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, StartsCodePoint));
}

std::size_t CodePointStart(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return text.size();
  while (offset > 0 && !StartsCodePoint(text[offset])) --offset;
  return offset;
}

std::size_t DisplayWidth(std::string_view text) {
  if (IsPlainAscii(text)) return text.size();
  std::size_t width = 0;
  while (!text.empty()) {
    const Cluster cluster = FirstCluster(text);
    width += cluster.width;
    text.remove_prefix(cluster.size);
  }
  return width;
}

std::string ClipEnd(std::string_view text, std::size_t width) {
  if (DisplayWidth(text) <= width) return std::string(text);
  std::size_t kept = 0;
  for (std::size_t used = 0;;) {
    const Cluster cluster = FirstCluster(text.substr(kept));
    used += cluster.width;
    if (used >= width) return std::string(text.substr(0, kept)).append(kEllipsis);
    kept += cluster.size;
  }
}

std::string ClipStart(std::string_view text, std::size_t width) {
  std::size_t left = DisplayWidth(text);
  if (left <= width) return std::string(text);
  while (left >= width && !text.empty()) {
    const Cluster cluster = FirstCluster(text);
    left -= cluster.width;
    text.remove_prefix(cluster.size);
  }
  return std::string(kEllipsis).append(text);
}

std::string Counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

bool EqualIgnoringCase(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string_view Trim(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

std::vector<std::string_view> Split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    parts.push_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(text.size(), parts.back().size() + 1));
  }
  return parts;
}

}  // namespace vaultq::cli
