// The part of syntax.h that reads HTML tags and URLs.
#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

// The end of name, name=value or name="value" in an HTML tag.
std::size_t SkipHtmlAttribute(std::string_view text, std::size_t at, Span& name, Span& value) {
  if (!IsAsciiLetter(ByteAt(text, at)) && !IsOneOf(ByteAt(text, at), "_:")) return kNowhere;
  name = {at, SkipBytes(text, at, [](char c) { return IsAsciiWord(c) || IsOneOf(c, "_.:-"); })};
  const std::size_t equals = SkipBytes(text, name.end, IsWhite);
  if (ByteAt(text, equals) != '=') return name.end;
  at = SkipBytes(text, equals + 1, IsWhite);
  const char quote = ByteAt(text, at);
  if (quote != '"' && quote != '\'') {
    value = {at, SkipBytes(text, at, [](char c) { return !IsWhite(c) && !IsOneOf(c, "\"'=<>`"); })};
    return value.end;
  }
  value = {at + 1, SkipBytes(text, at + 1, [quote](char c) { return c != quote && c != '<'; })};
  return ByteAt(text, value.end) == quote ? value.end + 1 : kNowhere;
}

// `url` less the punctuation and emphasis of the sentence round it.
std::string_view WithoutTrailingPunctuation(std::string_view url) {
  for (std::size_t size = 0; size != url.size();) {
    size = url.size();
    url = url.substr(0, url.find_last_not_of(".,:;!?*_~'|\\") + 1);
    for (const std::string_view mark : {"”", "’", "»", "…", "%%"}) {
      if (url.ends_with(mark)) url.remove_suffix(mark.size());
    }
  }
  return url;
}

}  // namespace

std::optional<Span> MatchAutolink(std::string_view text, std::size_t at) {
  const Span word = {
      at + 1, SkipBytes(text, at + 1, [](char c) { return !IsWhite(c) && c != '<' && c != '>'; })};
  const bool is_address = HasScheme(word.In(text)) || word.In(text).find('@') != kNowhere;
  return ByteAt(text, word.end) == '>' && is_address ? std::optional(word) : std::nullopt;
}

std::size_t SkipAngleBrackets(std::string_view text, std::size_t at, std::vector<Span>* ids) {
  if (const std::optional<Span> address = MatchAutolink(text, at)) return address->end + 1;
  at += ByteAt(text, at + 1) == '/' ? 2 : 1;
  if (!IsAsciiLetter(ByteAt(text, at))) return kNowhere;
  at = SkipBytes(text, at, [](char c) { return IsAsciiWord(c) || c == '-'; });
  while (at != kNowhere) {
    const std::size_t next = SkipBytes(text, at, IsWhite);
    if (ByteAt(text, next) == '>') return next + 1;
    if (HasAt(text, next, "/>")) return next + 2;
    Span name;
    Span value;
    at = next > at ? SkipHtmlAttribute(text, next, name, value) : kNowhere;
    if (ids == nullptr || value.size() == 0) continue;
    const std::string folded = FoldCase(name.In(text));
    if (folded == "id" || folded == "name") ids->push_back(value);
  }
  return kNowhere;
}

std::optional<Span> MatchWebAddress(std::string_view text, std::size_t colon, std::size_t end) {
  constexpr std::size_t kLongestScheme = std::string_view("https").size();
  std::size_t begin = colon;
  while (begin > 0 && colon - begin <= kLongestScheme && IsAsciiWord(text[begin - 1])) --begin;
  const std::string scheme = FoldCase(Span{begin, colon}.In(text));
  const Span url = SpanOf(WithoutTrailingPunctuation(Span{begin, end}.In(text)), text);
  const bool has_host = url.end > colon + std::string_view("://").size();
  return has_host && (scheme == "http" || scheme == "https") ? std::optional(url) : std::nullopt;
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
