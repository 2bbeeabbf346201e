#include "parser/syntax/scanner.h"

#include <fmt/core.h>

#include <algorithm>

#include "parser/diagnostics.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::syntax {
namespace {

std::size_t SkipDigits(std::string_view text, std::size_t offset) {
  while (offset < text.size() && IsAsciiDigit(text[offset])) ++offset;
  return offset;
}

}  // namespace

Scanner::Scanner(std::string_view text, const ParseOptions& options, const TokenRules& rules)
    : options_(options),
      rules_(rules),
      source_(std::make_shared<const Source>(
          Source{ToNfc(text), options.file, options.dialect, options.first_line})),
      text_(source_->text) {}

std::string_view Scanner::Take(std::size_t size) {
  const std::string_view taken = Unread().substr(0, size);
  MoveTo(end_ + taken.size());
  return taken;
}

std::size_t Scanner::Next() { return next_ = SkipSpace(next_); }

std::size_t Scanner::SkipSpace(std::size_t offset) const {
  bool in_comment = false;
  while (offset < text_.size()) {
    if (in_comment && !comment_closer_.empty() &&
        text_.substr(offset).starts_with(comment_closer_)) {
      break;
    }
    std::size_t after = offset;
    const char32_t c = NextCodePoint(text_, after);
    in_comment = in_comment ? c != '\n' : c == '#' && rules_.comments;
    if (!in_comment && !IsSpace(c)) break;
    offset = after;
  }
  return offset;
}

std::size_t Scanner::EndOf(std::string_view token) {
  for (std::size_t at = Next();; at = SkipSpace(at)) {
    const std::string_view part = token.substr(0, token.find(' '));
    const std::string_view rest = text_.substr(at);
    if (!rest.starts_with(part)) return 0;
    if (IsAsciiLetter(part[0]) && WordSize(rest) != part.size()) return 0;
    at += part.size();
    if (part.size() == token.size()) return at;
    token.remove_prefix(part.size() + 1);
  }
}

bool Scanner::Accept(std::string_view token) {
  const std::size_t end = EndOf(token);
  if (end != 0) MoveTo(end);
  return end != 0;
}

void Scanner::Expect(std::string_view token) {
  if (!Accept(token)) FailExpecting(fmt::format("'{}'", token));
}

void Scanner::ExpectEnd(std::string_view expected) {
  if (!Ahead().empty()) FailExpecting(expected);
}

std::size_t Scanner::WordSize(std::string_view text) const {
  std::size_t size = 0;
  for (std::size_t after = 0; size < text.size(); size = after) {
    const char32_t c = NextCodePoint(text, after);
    const bool fits = rules_.is_name_part ? rules_.is_name_part(c)
                      : rules_.wide_names ? IsLetter(c) || IsDigit(c) || c == '-'
                                          : IsAsciiLetter(c) || IsAsciiDigit(c);
    if (!fits && c != '_') break;
  }
  return size;
}

std::size_t Scanner::NameSize(std::string_view text) const {
  if (text.empty()) return 0;
  std::size_t after = 0;
  const char32_t first = NextCodePoint(text, after);
  const bool starts = rules_.is_name_part ? !IsDigit(first) : first == '_' || IsLetter(first);
  return starts ? WordSize(text) : 0;
}

std::string_view Scanner::ExpectWord(std::string_view expected) {
  const std::string_view word = PeekWord();
  if (word.empty()) FailExpecting(expected);
  MoveTo(Next() + word.size());
  return word;
}

std::string Scanner::ExpectName(std::string_view expected) {
  return At("`") ? ReadQuoted(/*with_escapes=*/false) : std::string(ExpectWord(expected));
}

std::optional<double> Scanner::AcceptNumber() {
  const std::string_view rest = Ahead();
  std::size_t size = SkipDigits(rest, 0);
  if (size == 0) return std::nullopt;
  if (rest.substr(size).starts_with('.')) {
    const std::size_t with_fraction = SkipDigits(rest, size + 1);
    if (with_fraction > size + 1 || rules_.bare_point) size = with_fraction;
  }
  MoveTo(Next() + size);
  return DecimalToNumber(rest.substr(0, size));
}

std::optional<std::string> Scanner::AcceptString() {
  if (Ahead().empty() || rules_.quotes.find(Ahead()[0]) == std::string_view::npos) return {};
  return ReadQuoted(!rules_.escapes.empty());
}

std::string Scanner::ReadQuoted(bool with_escapes) {
  const std::size_t begin = Next();
  const char quote = text_[begin];
  std::string content;
  for (std::size_t at = begin + 1; at < text_.size(); ++at) {
    char c = text_[at];
    if (c == quote) {
      MoveTo(at + 1);
      return content;
    }
    if (c == '\\' && with_escapes && at + 1 < text_.size()) {
      c = text_[++at];
      std::size_t pair = 0;
      while (pair < rules_.escapes.size() && rules_.escapes[pair] != c) pair += 2;
      if (pair < rules_.escapes.size()) {
        c = rules_.escapes[pair + 1];
      } else if (!rules_.any_escape) {
        content += '\\';
      }
    }
    content += c;
  }
  Fail({begin, text_.size()}, "this quote is never closed", fmt::format("end it with {}", quote));
}

std::optional<std::string> Scanner::AcceptPageReference() {
  const std::string_view rest = Ahead();
  if (!rest.starts_with("[[")) return std::nullopt;
  const std::size_t close = std::min(rest.find_first_of("[]", 2), rest.size());
  if (!rest.substr(close).starts_with("]]")) return std::nullopt;
  if (Trim(rest.substr(2, close - 2)).empty()) return std::nullopt;
  MoveTo(Next() + close + 2);
  return std::string(rest.substr(2, close - 2));
}

void Scanner::Fail(Span span, Diagnostic error) const {
  throw Failure(LocatedIn(*source_, span, std::move(error)));
}

void Scanner::Fail(Span span, std::string message, std::string hint) const {
  Fail(span, {.code = Code::kSyntax, .message = std::move(message), .hint = std::move(hint)});
}

void Scanner::FailExpecting(std::string_view expected, std::string hint) {
  constexpr std::size_t kLongestQuote = 40;
  const std::string_view rest = Ahead();
  if (rest.empty()) {
    Fail({end_, end_}, fmt::format("expected {}, found the end", expected), std::move(hint));
  }
  std::string_view found = rest.substr(0, std::max(WordSize(rest), OffsetOfCodePoint(rest, 1)));
  found = found.substr(0, OffsetOfCodePoint(found, kLongestQuote));
  for (const Advice& advice : rules_.advice) {
    if (!At(advice.token)) continue;
    found = advice.token;
    hint = advice.hint;
    break;
  }
  Fail({Next(), Next() + found.size()}, fmt::format("expected {}, found '{}'", expected, found),
       std::move(hint));
}

void Scanner::Warn(Span span, std::string message, std::string hint) {
  constexpr int kMostWarnings = 20;  // Placing one takes a pass over the text.
  if (options_.warnings == nullptr || warnings_ == kMostWarnings) return;
  ++warnings_;
  options_.warnings->push_back(LocatedIn(*source_, span,
                                         {.code = Code::kMisuse,
                                          .severity = Severity::kWarning,
                                          .message = std::move(message),
                                          .hint = std::move(hint)}));
}

}  // namespace vaultq::syntax
