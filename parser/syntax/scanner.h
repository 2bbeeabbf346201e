// Reads tokens on demand, since what a character starts (`/`, `<`, `{`) depends on what the parser
// expects. Looking ahead is limited to a token or two, so parsing takes linear time.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "parser/syntax/parse_options.h"
#include "parser/syntax/tree.h"

namespace vaultq::syntax {

// What to suggest on meeting a token from another language.
struct Advice {
  std::string_view token;
  std::string_view hint;
};

struct TokenRules {
  bool wide_names = false;      // Of any script, and with `-`.
  bool backtick_names = false;  // `any name`
  bool comments = false;        // From `#` to the end of the line.
  bool bare_point = false;      // `1.` is a number.
  std::string_view quotes = "\"'";
  std::string_view escapes;  // In pairs: what follows a backslash, then what that stands for.
  bool any_escape = false;   // Any other character after a backslash stands for itself.
  std::span<const Advice> advice;
  // In place of `wide_names`: what a name holds. It starts with any of these but a digit.
  bool (*is_name_part)(char32_t c) = nullptr;
};

class Scanner {
 public:
  // `options` and `rules` must outlive the scanner. Errors are thrown as Failure.
  Scanner(std::string_view text, const ParseOptions& options, const TokenRules& rules);

  const std::shared_ptr<const Source>& source() const { return source_; }
  const Limits& limits() const { return options_.limits; }

  // The end of what has been read, and all the text after it.
  std::size_t end() const { return end_; }
  std::string_view Unread() const { return text_.substr(end_); }
  // Reads on, or goes back, to `offset`.
  void MoveTo(std::size_t offset) { end_ = next_ = offset; }
  // Reads `size` bytes of Unread().
  std::string_view Take(std::size_t size);

  // The start of the next token, and all the text from there.
  std::size_t Next();
  std::string_view Ahead() { return text_.substr(Next()); }
  // Makes `closer` end a comment, as a line break does.
  void EndCommentsAt(std::string_view closer) { comment_closer_ = closer; }

  // A `token` is a symbol, a word, or words parted by spaces.
  bool At(std::string_view token) { return EndOf(token) != 0; }
  bool Accept(std::string_view token);
  void Expect(std::string_view token);
  void ExpectEnd(std::string_view expected);

  // How many bytes at the start of `text` make a name.
  std::size_t NameSize(std::string_view text) const;
  std::string_view PeekWord() { return Ahead().substr(0, NameSize(Ahead())); }
  std::string_view ExpectWord(std::string_view expected);
  bool AtName() { return !PeekWord().empty() || (rules_.backtick_names && At("`")); }
  // A word, or any text in backticks.
  std::string ExpectName(std::string_view expected);

  std::optional<double> AcceptNumber();
  std::optional<std::string> AcceptString();
  // What is inside `[[` and `]]`, provided that it holds no bracket.
  std::optional<std::string> AcceptPageReference();

  [[noreturn]] void Fail(Span span, Diagnostic error) const;
  [[noreturn]] void Fail(Span span, std::string message, std::string hint = {}) const;
  // "expected EXPECTED, found ...", at the next token.
  [[noreturn]] void FailExpecting(std::string_view expected, std::string hint = {});
  void Warn(Span span, std::string message, std::string hint);

 private:
  // Where `token` would end if it came next; else 0.
  std::size_t EndOf(std::string_view token);
  std::size_t SkipSpace(std::size_t offset) const;
  std::size_t WordSize(std::string_view text) const;
  std::string ReadQuoted(bool with_escapes);

  const ParseOptions& options_;
  const TokenRules& rules_;
  std::shared_ptr<const Source> source_;
  std::string_view text_;
  std::string_view comment_closer_;
  std::size_t end_ = 0;
  std::size_t next_ = 0;  // Only white space and comments lie between end_ and this.
  int warnings_ = 0;
};

}  // namespace vaultq::syntax
