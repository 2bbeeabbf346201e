// The part of syntax.h that reads the marks of the Tasks plugin.
#include <array>

#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

// Each gives the end of the value that starts at `at`, or `at` if there is none.
std::size_t SkipDate(std::string_view text, std::size_t at) {
  std::size_t end = at;
  const bool fits = std::ranges::all_of(std::string_view("0000-00-00"), [&](char wanted) {
    const char c = ByteAt(text, end++);
    return wanted == '0' ? IsAsciiDigit(c) : c == wanted;
  });
  return fits ? end : at;
}

std::size_t SkipWord(std::string_view text, std::size_t at) {
  return SkipBytes(text, at, IsAsciiLetter);
}

std::size_t SkipId(std::string_view text, std::size_t at) {
  return SkipBytes(text, at, [](char c) { return IsAsciiWord(c) || c == '-' || c == '_'; });
}

std::size_t SkipIds(std::string_view text, std::size_t at) {
  std::size_t end = at;
  while (SkipId(text, at) > at) {
    end = SkipId(text, at);
    const std::size_t comma = SkipRun(text, end, ' ');
    if (ByteAt(text, comma) != ',') break;
    at = SkipRun(text, comma + 1, ' ');
  }
  return end;
}

struct Emoji {
  std::string_view sign;
  std::string_view key;
  std::size_t (*skip_value)(std::string_view, std::size_t) = nullptr;
  std::string_view value = {};  // For one that has none written after it.
};

constexpr std::array<Emoji, 18> kEmojis = {{
    {"📅", "deadline", SkipDate},
    {"📆", "deadline", SkipDate},
    {"🗓", "deadline", SkipDate},
    {"⏳", "scheduled", SkipDate},
    {"⌛", "scheduled", SkipDate},
    {"🛫", "start", SkipDate},
    {"➕", "created", SkipDate},
    {"✅", "completed", SkipDate},
    {"❌", "cancelled", SkipDate},
    {"🆔", "id", SkipId},
    {"⛔", kDependsOn, SkipIds},
    {"🏁", "onCompletion", SkipWord},
    {"🔁", "recurrence"},
    {"🔺", "priority", nullptr, "highest"},
    {"⏫", "priority", nullptr, "high"},
    {"🔼", "priority", nullptr, "medium"},
    {"🔽", "priority", nullptr, "low"},
    {"⏬", "priority", nullptr, "lowest"},
}};

}  // namespace

std::optional<EmojiMatch> MatchEmojiMark(std::string_view text, std::size_t at) {
  const auto* emoji =
      std::ranges::find_if(kEmojis, [&](const Emoji& each) { return HasAt(text, at, each.sign); });
  if (emoji == kEmojis.end()) return std::nullopt;
  at += emoji->sign.size();
  if (HasAt(text, at, kEmojiSelector)) at += kEmojiSelector.size();
  if (emoji->skip_value == nullptr) return EmojiMatch{emoji->key, emoji->value, at};
  at = SkipCodePoints(text, at, IsSpace);
  const std::size_t end = emoji->skip_value(text, at);
  if (end == at) return std::nullopt;
  return EmojiMatch{emoji->key, Span{at, end}.In(text), end};
}

}  // namespace vaultq::index
