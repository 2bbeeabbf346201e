// What is behind ScanInlines: one pass from left to right, in which brackets wait on a stack for
// their closers.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "index/markdown/inlines.h"
#include "index/markdown/opaque.h"
#include "index/markdown/syntax.h"

namespace vaultq::index {

class InlineScanner {
 public:
  InlineScanner(std::string_view text, Span span, InlineMode mode, const Limits& limits,
                Warnings& warnings, std::vector<Mark>& marks, const Definitions* definitions)
      : text_(text.substr(0, span.end)),
        begin_(span.begin),
        mode_(mode),
        limits_(limits),
        warnings_(warnings),
        marks_(marks),
        definitions_(definitions),
        opaque_(text_, span.begin),
        line_begin_(span.begin) {}

  void Run();

 private:
  using Type = Mark::Type;

  struct Opener {
    std::size_t at;
    std::size_t first_mark;  // How many marks came before it.
    int links = 0;           // How deep Markdown links nest after it.
  };

  // Those that give an offset give where to go on, or kNowhere for the next byte.

  // inlines.cc
  std::size_t Read(std::size_t at);
  std::size_t ReadCode(std::size_t at);
  std::size_t ReadAngleBrackets(std::size_t at);
  std::size_t ReadUrl(std::size_t colon);
  std::size_t AddName(Type type, std::size_t at, const std::optional<NameMatch>& match);
  std::size_t ReadEmoji(std::size_t at);
  void CompleteRecurrences();

  // inlines_brackets.cc
  std::size_t ReadLinkPart(std::size_t at);
  std::size_t AddLink(Type type, std::size_t at, const LinkMatch& link);
  std::size_t Open(std::vector<Opener>& openers, std::size_t at);
  static Opener Close(std::vector<Opener>& openers);
  void PassLinksOutward(int links);
  std::size_t CloseBracket(std::size_t at);
  std::size_t AddMarkdownLink(const Opener& opener, const LinkMatch& link);
  std::size_t ReadReference(const Opener& opener, std::size_t at);
  std::vector<Mark>::iterator MarksFrom(const Opener& opener);
  std::size_t CloseParenthesis(std::size_t at);
  std::size_t ReadLineAttribute(std::size_t at);
  std::optional<KeyMatch> MatchSpacedKey(std::size_t at) const;
  void AddAttribute(Opener opener, const KeyMatch& key, std::size_t value_end, std::size_t end,
                    bool (*hides)(const Mark&));

  std::string_view text_;  // Ends where the block does.
  std::size_t begin_;
  InlineMode mode_;
  const Limits& limits_;
  Warnings& warnings_;
  std::vector<Mark>& marks_;
  const Definitions* definitions_;
  OpaqueParts opaque_;

  std::size_t line_begin_;  // kNowhere once the line has had its "::".
  std::vector<Opener> brackets_;
  std::vector<Opener> parentheses_;
  bool too_deep_ = false;
};

}  // namespace vaultq::index
