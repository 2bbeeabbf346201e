#include "index/markdown/syntax.h"

#include <array>

#include "index/text/lines.h"

namespace vaultq::index {
namespace {

constexpr std::string_view kEmojiSelector = "\uFE0F";

bool IsWhite(char c) { return IsBlank(c) || c == '\n'; }
bool IsAsciiWord(char c) { return IsAsciiLetter(c) || IsAsciiDigit(c); }
bool IsWord(char32_t c) { return IsLetter(c) || IsDigit(c); }

bool IsFullWidthPunctuation(char32_t c) {
  constexpr std::array<std::pair<char32_t, char32_t>, 7> kRanges = {{{0x3001, 0x3003},
                                                                     {0x3008, 0x3011},
                                                                     {0x3014, 0x301F},
                                                                     {0xFF01, 0xFF0F},
                                                                     {0xFF1A, 0xFF20},
                                                                     {0xFF3B, 0xFF40},
                                                                     {0xFF5B, 0xFF64}}};
  return std::ranges::any_of(kRanges,
                             [c](auto range) { return c >= range.first && c <= range.second; });
}

bool IsTagCharacter(char32_t c) {
  if (IsAsciiLetter(c)) return true;
  return !IsSpace(c) && !IsOneOf(c, "!@#$%^&*(),.?\":{}|<>\\[];`") && !IsFullWidthPunctuation(c);
}

bool MayPrecedeTag(std::string_view before) {
  if (before.empty()) return true;
  // The selector is a mark, like an accent, but what it ends is an emoji.
  if (before.ends_with(kEmojiSelector)) return true;
  std::size_t last = before.size() - 1;
  while (last > 0 && IsContinuationByte(before[last])) --last;
  const char32_t c = NextCodePoint(before, last);
  return !IsWord(c) && !IsOneOf(c, "/&#");
}

// The first of `stops` from `at` on that no backslash escapes, or the size of the text.
std::size_t FindUnescaped(std::string_view text, std::size_t at, std::string_view stops) {
  for (; at < text.size() && stops.find(text[at]) == kNowhere; ++at) at += text[at] == '\\';
  return std::min(at, text.size());
}

std::size_t SkipBarePath(std::string_view text, std::size_t at) {
  constexpr int kDeepestParentheses = 32;  // As in cmark.
  int depth = 0;
  for (; (at = FindUnescaped(text, at, "() \t\n")) < text.size() && !IsWhite(text[at]); ++at) {
    if (text[at] == ')' && depth == 0) break;
    depth += text[at] == '(' ? 1 : -1;
    if (depth > kDeepestParentheses) break;
  }
  return depth == 0 ? at : kNowhere;
}

// The end of a link's title, `at` if there is none, or kNowhere if it never closes.
std::size_t SkipTitle(std::string_view text, std::size_t at) {
  const char opener = ByteAt(text, at);
  if (!IsOneOf(opener, "\"'(")) return at;
  const std::size_t end = FindUnescaped(text, at + 1, opener == '(' ? "()" : text.substr(at, 1));
  return ByteAt(text, end) == (opener == '(' ? ')' : opener) ? end + 1 : kNowhere;
}

// The end of name, name=value or name="value" in an HTML tag.
std::size_t SkipHtmlAttribute(std::string_view text, std::size_t at) {
  if (!IsAsciiLetter(ByteAt(text, at)) && !IsOneOf(ByteAt(text, at), "_:")) return kNowhere;
  at = SkipBytes(text, at, [](char c) { return IsAsciiWord(c) || IsOneOf(c, "_.:-"); });
  const std::size_t equals = SkipBytes(text, at, IsWhite);
  if (ByteAt(text, equals) != '=') return at;
  at = SkipBytes(text, equals + 1, IsWhite);
  const char quote = ByteAt(text, at);
  if (quote != '"' && quote != '\'') {
    return SkipBytes(text, at, [](char c) { return !IsWhite(c) && !IsOneOf(c, "\"'=<>`"); });
  }
  at = SkipBytes(text, at + 1, [quote](char c) { return c != quote && c != '<'; });
  return ByteAt(text, at) == quote ? at + 1 : kNowhere;
}

bool IsDateAt(std::string_view text, std::size_t at, std::string_view shape) {
  return std::ranges::all_of(shape, [&](char wanted) {
    const char c = ByteAt(text, at++);
    return wanted == '0' ? IsAsciiDigit(c) : c == wanted;
  });
}

}  // namespace

std::optional<NameMatch> MatchTag(std::string_view text, std::size_t at) {
  if (ByteAt(text, at) != '#' || !MayPrecedeTag(text.substr(0, at))) return std::nullopt;
  if (ByteAt(text, at + 1) == '<') {
    const std::size_t end = SkipBytes(text, at + 2, [](char c) { return !IsOneOf(c, "<>\n"); });
    if (ByteAt(text, end) != '>' || end == at + 2) return std::nullopt;
    return NameMatch{{at + 2, end}, end + 1};
  }
  if (HasAt(text, at + 1, kEmojiSelector)) return std::nullopt;  // The keycap emoji.
  const std::size_t end = SkipCodePoints(text, at + 1, IsTagCharacter);
  if (SkipBytes(text, at + 1, IsAsciiDigit) == end) return std::nullopt;
  return NameMatch{{at + 1, end}, end};
}

std::optional<NameMatch> MatchAnchor(std::string_view text, std::size_t at) {
  if (ByteAt(text, at) != '$') return std::nullopt;
  std::size_t end =
      SkipCodePoints(text, at + 1, [](char32_t c) { return IsLetter(c) || IsOneOf(c, ".-/"); });
  if (end == at + 1) return std::nullopt;
  end = SkipCodePoints(text, end, [](char32_t c) { return IsWord(c) || IsOneOf(c, ".-/_"); });
  return NameMatch{{at + 1, end}, end};
}

std::optional<NameMatch> MatchCheckbox(std::string_view text, std::size_t at) {
  if (ByteAt(text, at) != '[') return std::nullopt;
  const std::size_t end = SkipBytes(text, at + 1, [](char c) { return !IsOneOf(c, ":[]\\\n"); });
  if (ByteAt(text, end) != ']' || end == at + 1) return std::nullopt;
  if (!IsBlank(ByteAt(text, end + 1)) && !HasAt(text, end + 1, kNoBreakSpace)) return std::nullopt;
  return NameMatch{{at + 1, end}, end + 1};
}

std::optional<LinkMatch> MatchWikiLink(std::string_view text, std::size_t at) {
  if (!HasAt(text, at, "[[") || ByteAt(text, at + 2) == '[') return std::nullopt;
  std::size_t end = at + 2;
  std::size_t pipe = kNowhere;
  for (; end < text.size() && text[end] != ']' && text[end] != '\n'; ++end) {
    if (text[end] == '[' && ByteAt(text, end + 1) == '[') return std::nullopt;
    if (text[end] == '|') pipe = std::min(pipe, end);
  }
  if (!HasAt(text, end, "]]")) return std::nullopt;
  LinkMatch link = {.target = {at + 2, end}, .end = end + 2};
  if (pipe != kNowhere) {
    link.target.end = pipe - (text[pipe - 1] == '\\');  // Tables escape the pipe.
    link.alias = {pipe + 1, end};
  }
  link.target = Trimmed(link.target, text);
  if (link.target.size() == 0) return std::nullopt;
  return link;
}

std::optional<LinkMatch> MatchDestination(std::string_view text, std::size_t at) {
  if (ByteAt(text, at) != '(') return std::nullopt;
  at = SkipBytes(text, at + 1, IsWhite);
  LinkMatch link;
  if (ByteAt(text, at) == '<') {
    link.target = {at + 1, FindUnescaped(text, at + 1, "<>\n")};
    at = ByteAt(text, link.target.end) == '>' ? link.target.end + 1 : kNowhere;
  } else {
    link.target = {at, SkipBarePath(text, at)};
    at = link.target.end;
  }
  if (IsWhite(ByteAt(text, at))) at = SkipTitle(text, SkipBytes(text, at, IsWhite));
  at = SkipBytes(text, at, IsWhite);
  if (ByteAt(text, at) != ')') return std::nullopt;
  link.end = at + 1;
  return link;
}

std::optional<KeyMatch> MatchKey(std::string_view text, std::size_t at) {
  const auto is_key = [](char32_t c) { return IsWord(c) || c == '_' || c == '$' || c == '-'; };
  const std::size_t word_end = SkipCodePoints(text, at, is_key);
  if (word_end == at) return std::nullopt;
  const std::size_t end = SkipCodePoints(
      text, word_end, [&](char32_t c) { return c == ' ' || c == 0xA0 || is_key(c); });
  if (HasAt(text, end, "::")) return KeyMatch{Trimmed({at, end}, text), true, end + 2};
  if (ByteAt(text, word_end) != ':' || HasAt(text, word_end, "://")) return std::nullopt;
  return KeyMatch{{at, word_end}, false, word_end + 1};
}

std::optional<EmojiMatch> MatchEmojiMark(std::string_view text, std::size_t at) {
  constexpr std::string_view kDate = "0000-00-00";
  struct Emoji {
    std::string_view sign, key, value;
  };
  static constexpr std::array<Emoji, 12> kEmojis = {{
      {"📅", "deadline", kDate},
      {"⏳", "scheduled", kDate},
      {"🛫", "start", kDate},
      {"➕", "created", kDate},
      {"✅", "completed", kDate},
      {"❌", "cancelled", kDate},
      {"🔁", "recurrence", ""},
      {"🔺", "priority", "highest"},
      {"⏫", "priority", "high"},
      {"🔼", "priority", "medium"},
      {"🔽", "priority", "low"},
      {"⏬", "priority", "lowest"},
  }};
  for (const Emoji& emoji : kEmojis) {
    if (!HasAt(text, at, emoji.sign)) continue;
    at += emoji.sign.size();
    if (HasAt(text, at, kEmojiSelector)) at += kEmojiSelector.size();
    if (emoji.value != kDate) return EmojiMatch{emoji.key, emoji.value, at};
    at = SkipCodePoints(text, at, IsSpace);
    if (!IsDateAt(text, at, kDate)) break;
    return EmojiMatch{emoji.key, text.substr(at, kDate.size()), at + kDate.size()};
  }
  return std::nullopt;
}

std::size_t SkipAngleBrackets(std::string_view text, std::size_t at) {
  const std::size_t word_end =
      SkipBytes(text, at + 1, [](char c) { return !IsWhite(c) && c != '<' && c != '>'; });
  const std::string_view word = Span{at + 1, word_end}.In(text);
  if (ByteAt(text, word_end) == '>' && (HasScheme(word) || word.find('@') != kNowhere)) {
    return word_end + 1;
  }
  at += ByteAt(text, at + 1) == '/' ? 2 : 1;
  if (!IsAsciiLetter(ByteAt(text, at))) return kNowhere;
  at = SkipBytes(text, at, [](char c) { return IsAsciiWord(c) || c == '-'; });
  while (at != kNowhere) {
    const std::size_t next = SkipBytes(text, at, IsWhite);
    if (ByteAt(text, next) == '>') return next + 1;
    if (HasAt(text, next, "/>")) return next + 2;
    at = next > at ? SkipHtmlAttribute(text, next) : kNowhere;
  }
  return kNowhere;
}

std::size_t SkipUrl(std::string_view text, std::size_t at) {
  if (at == 0 || !IsAsciiWord(text[at - 1]) || !HasAt(text, at, "://")) return kNowhere;
  int depth = 0;
  return SkipCodePoints(text, at, [&depth](char32_t c) {
    if (c == '(') ++depth;
    if (c == ')') return --depth >= 0;
    return !IsSpace(c) && !IsOneOf(c, "<>[]`\"") && !IsFullWidthPunctuation(c);
  });
}

bool HasScheme(std::string_view target) {
  const std::size_t end =
      SkipBytes(target, 0, [](char c) { return IsAsciiWord(c) || IsOneOf(c, "+.-"); });
  return IsAsciiLetter(ByteAt(target, 0)) && ByteAt(target, end) == ':';
}

}  // namespace vaultq::index
