#include "index/markdown/inlines.h"

#include <array>

#include "index/markdown/opaque.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::index {
namespace {

using Type = Mark::Type;

// The bytes at which something may start. The last two lead the emoji marks.
constexpr std::array<bool, 256> kIsSpecial = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view("\\`<{$#[]():^\n\xE2\xF0")) {
    table[static_cast<unsigned char>(c)] = true;
  }
  return table;
}();

// One pass from left to right. Brackets wait on a stack for their closers.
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

  void Run() {
    const auto is_plain = [](char c) { return !kIsSpecial[static_cast<unsigned char>(c)]; };
    for (std::size_t at = begin_; (at = SkipBytes(text_, at, is_plain)) < text_.size();) {
      const std::size_t end = mode_ == InlineMode::kLiveBlock ? ReadLinkPart(at) : Read(at);
      at = end == kNowhere ? at + 1 : end;
    }
    if (mode_ == InlineMode::kTask) CompleteRecurrences();
  }

 private:
  struct Opener {
    std::size_t at;
    std::size_t first_mark;  // How many marks came before it.
    int links = 0;           // How deep Markdown links nest after it.
  };

  // Each of these gives where to go on, or kNowhere for the next byte.
  std::size_t Read(std::size_t at) {
    switch (text_[at]) {
      case '\\':
        return ByteAt(text_, at + 1) == '\n' ? kNowhere : at + 2;
      case '`':
        return ReadCode(at);
      case '<':
        return HasAt(text_, at, "<!--") ? opaque_.SkipHtmlComment(at) : ReadAngleBrackets(at);
      case '{':
        return HasAt(text_, at, "{{") || HasAt(text_, at, "{[") ? opaque_.SkipBraces(at) : kNowhere;
      case '$':
        if (HasAt(text_, at, "${")) return opaque_.SkipBraces(at + 1);
        if (const std::size_t end = opaque_.SkipMath(at); end != kNowhere) return end;
        return AddName(Type::kAnchor, at, MatchAnchor(text_, at));
      case '#':
        return AddName(Type::kTag, at, MatchTag(text_, at));
      case '^':
        return mode_ == InlineMode::kTask ? AddName(Type::kBlockId, at, MatchBlockId(text_, at))
                                          : kNowhere;
      case '[':
      case ']':
        return ReadLinkPart(at);
      case '(':
        return Open(parentheses_, at);
      case ')':
        return CloseParenthesis(at);
      case ':':
        return HasAt(text_, at, "::") ? ReadLineAttribute(at) : ReadUrl(at);
      case '\n':
        line_begin_ = at + 1;
        return kNowhere;
      default:
        return mode_ == InlineMode::kTask ? ReadEmoji(at) : kNowhere;
    }
  }

  std::size_t ReadCode(std::size_t at) {
    const std::size_t opened = SkipRun(text_, at, '`');
    const std::size_t end = opaque_.SkipCode(at);
    if (mode_ != InlineMode::kMarkup || end == opened) return end;
    return AddName(Type::kCode, at, NameMatch{{opened, end - (opened - at)}, end});
  }

  std::size_t ReadAngleBrackets(std::size_t at) {
    if (const std::optional<Span> address = MatchAutolink(text_, at)) {
      const std::string_view url = address->In(text_);
      if (url.find("://") == kNowhere && !url.starts_with("mailto:")) return address->end + 1;
      return AddName(Type::kUrl, at, NameMatch{*address, address->end + 1});
    }
    std::vector<Span> ids;
    const std::size_t end =
        SkipAngleBrackets(text_, at, mode_ == InlineMode::kMarkup ? &ids : nullptr);
    if (end == kNowhere) return kNowhere;
    for (const Span id : ids) AddName(Type::kHtmlId, at, NameMatch{id, end});
    return end;
  }

  std::size_t ReadUrl(std::size_t colon) {
    const std::size_t end = SkipUrl(text_, colon);
    const std::optional<Span> url =
        end == kNowhere ? std::nullopt : MatchWebAddress(text_, colon, end);
    // Its scheme may be the end of a tag or an anchor.
    if (url && (marks_.empty() || marks_.back().type == Type::kAttribute ||
                marks_.back().span.end <= url->begin))
      AddName(Type::kUrl, url->begin, NameMatch{*url, url->end});
    return end;
  }

  std::size_t ReadLinkPart(std::size_t at) {
    if (text_[at] == ']') return CloseBracket(at);
    if (text_[at] != '[') return kNowhere;
    const std::optional<LinkMatch> link = MatchWikiLink(text_, at);
    return link ? AddLink(Type::kWikiLink, at, *link) : Open(brackets_, at);
  }

  std::size_t AddName(Type type, std::size_t at, const std::optional<NameMatch>& match) {
    if (!match) return kNowhere;
    marks_.push_back({.type = type, .span = {at, match->end}, .name = match->name.In(text_)});
    return match->end;
  }

  std::size_t AddLink(Type type, std::size_t at, const LinkMatch& link) {
    marks_.push_back({.type = type,
                      .span = {at, link.end},
                      .name = link.target.In(text_),
                      .value = link.alias.In(text_)});
    return link.end;
  }

  std::size_t Open(std::vector<Opener>& openers, std::size_t at) {
    if (openers.size() >= limits_.markdown_depth) {
      if (!too_deep_) {
        warnings_.Add(
            at, LimitPassed("the nesting of brackets", "markdown_depth", limits_.markdown_depth));
      }
      too_deep_ = true;
      openers.clear();  // They become plain text, and what follows is read afresh.
    }
    openers.push_back({at, marks_.size()});
    return kNowhere;
  }

  static Opener Close(std::vector<Opener>& openers) {
    const Opener opener = openers.back();
    openers.pop_back();
    return opener;
  }

  void PassLinksOutward(int links) {
    if (!brackets_.empty()) brackets_.back().links = std::max(brackets_.back().links, links);
  }

  std::size_t CloseBracket(std::size_t at) {
    if (brackets_.empty()) return kNowhere;
    const Opener opener = Close(brackets_);
    PassLinksOutward(opener.links);
    // A link may hold an image, but no more: each level copies the alias.
    if (std::optional<LinkMatch> link = MatchDestination(text_, at + 1); link && opener.links < 2) {
      link->alias = {opener.at + 1, at};
      return AddMarkdownLink(opener, *link);
    }
    if (mode_ == InlineMode::kLiveBlock) return kNowhere;
    if (const std::size_t end = ReadReference(opener, at); end != kNowhere) return end;
    if (const auto key = MatchKey(text_, opener.at + 1)) {
      for (auto inner = MarksFrom(opener); inner != marks_.end(); ++inner) {
        if (inner->type == Type::kTag) inner->type = Type::kValueTag;
      }
      AddAttribute(opener, *key, at, at + 1, [](const Mark& inner) {
        return !inner.is_link() && inner.type != Type::kUrl && inner.type != Type::kValueTag &&
               inner.type != Type::kCode;
      });
    }
    return kNowhere;
  }

  // A URL in the text of a link is no second link.
  std::size_t AddMarkdownLink(const Opener& opener, const LinkMatch& link) {
    const auto is_url = [](const Mark& inner) { return inner.type == Type::kUrl; };
    marks_.erase(std::remove_if(MarksFrom(opener), marks_.end(), is_url), marks_.end());
    PassLinksOutward(opener.links + 1);
    while (!parentheses_.empty() && parentheses_.back().at > opener.at) parentheses_.pop_back();
    return AddLink(Type::kMarkdownLink, opener.at, link);
  }

  // [text][label], [label][] or [label], whose first pair of brackets closes at `at`.
  std::size_t ReadReference(const Opener& opener, std::size_t at) {
    if (definitions_ == nullptr || definitions_->empty() || opener.links >= 2) return kNowhere;
    const std::optional<Span> second = MatchLabel(text_, at + 1);
    const bool is_full = second && second->size() > 0;
    const std::optional<Span> label = is_full ? second : MatchLabel(text_, opener.at);
    const std::optional<Span> target = label ? definitions_->Find(label->In(text_)) : std::nullopt;
    if (!target) return kNowhere;
    const std::size_t end = AddMarkdownLink(
        opener, {.alias = {opener.at + 1, at}, .end = (second ? second->end : at) + 1});
    marks_.back().name = {text_.data() + target->begin, target->size()};  // Outside the block.
    marks_.back().label = label->begin;
    if (!is_full) std::rotate(MarksFrom(opener), marks_.end() - 1, marks_.end());
    return end;
  }

  std::vector<Mark>::iterator MarksFrom(const Opener& opener) {
    return marks_.begin() + static_cast<std::ptrdiff_t>(std::min(opener.first_mark, marks_.size()));
  }

  std::size_t CloseParenthesis(std::size_t at) {
    if (parentheses_.empty()) return kNowhere;
    const Opener opener = Close(parentheses_);
    if (const auto key = MatchSpacedKey(opener.at + 1)) {
      AddAttribute(opener, *key, at, at + 1,
                   [](const Mark& inner) { return inner.type == Type::kAttribute; });
    }
    return kNowhere;
  }

  // "key:: value" at the start of a line takes the rest of it, which is still scanned.
  std::size_t ReadLineAttribute(std::size_t at) {
    if (line_begin_ == kNowhere || mode_ == InlineMode::kPhrase || mode_ == InlineMode::kMarkup)
      return kNowhere;
    const std::size_t begin = SkipBytes(text_, line_begin_, IsMargin);
    line_begin_ = kNowhere;
    const std::optional<KeyMatch> key = MatchSpacedKey(begin);
    if (!key || key->key.end > at || key->end < at + 2) return kNowhere;
    while (!marks_.empty() && marks_.back().span.begin >= begin &&
           marks_.back().span.end > key->key.begin)
      marks_.pop_back();  // $key
    // A sign before the key is a part of the attribute, unless it is a task's mark.
    const std::size_t start = marks_.empty() ? begin : std::max(begin, marks_.back().span.end);
    const std::size_t end = LineEnd(text_, at);
    AddAttribute({start, marks_.size()}, *key, end, end, [](const Mark&) { return false; });
    return key->end;
  }

  // Outside square brackets a space must follow the colons, or std::vector would be an attribute.
  std::optional<KeyMatch> MatchSpacedKey(std::size_t at) const {
    const std::optional<KeyMatch> key = MatchKey(text_, at);
    if (!key || !key->doubled) return std::nullopt;
    std::size_t next = key->end;
    return next == text_.size() || IsSpace(NextCodePoint(text_, next)) ? key : std::nullopt;
  }

  // `hides` says which of the marks found since the opener are only part of the value.
  template <typename Predicate>
  void AddAttribute(Opener opener, const KeyMatch& key, std::size_t value_end, std::size_t end,
                    Predicate hides) {
    const auto is_hidden = [&](const Mark& mark) {
      return mark.span.begin < key.end || hides(mark);
    };
    marks_.erase(std::remove_if(MarksFrom(opener), marks_.end(), is_hidden), marks_.end());
    marks_.insert(MarksFrom(opener), {.type = Type::kAttribute,
                                      .gathers = key.doubled,
                                      .span = {opener.at, end},
                                      .name = key.key.In(text_),
                                      .value = Trim(Span{key.end, value_end}.In(text_))});
    for (std::vector<Opener>* openers : {&brackets_, &parentheses_}) {
      while (!openers->empty() && openers->back().at > opener.at) openers->pop_back();
    }
  }

  std::size_t ReadEmoji(std::size_t at) {
    const std::optional<EmojiMatch> emoji = MatchEmojiMark(text_, at);
    if (!emoji) return kNowhere;
    marks_.push_back({.type = Type::kEmoji,
                      .span = {at, emoji->end},
                      .name = emoji->key,
                      .value = emoji->value});
    return emoji->end;
  }

  // Gives each recurrence its text, up to the next mark or the end of the line.
  void CompleteRecurrences() {
    std::size_t next = text_.size();
    for (auto mark = marks_.rbegin(); mark != marks_.rend(); ++mark) {
      if (mark->is_link() || mark->type == Type::kAnchor || mark->type == Type::kUrl) continue;
      if (mark->type == Type::kEmoji && mark->value.empty()) {
        const std::size_t end = LineEnd(text_.substr(0, next), mark->span.end);
        mark->value = Trim(Span{mark->span.end, end}.In(text_));
        if (!mark->value.empty()) mark->span.end = SpanOf(mark->value, text_).end;
      }
      next = mark->span.begin;
    }
    std::erase_if(marks_, [](const Mark& m) { return m.type == Type::kEmoji && m.value.empty(); });
  }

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

}  // namespace

void ScanInlines(std::string_view text, Span span, InlineMode mode, const Limits& limits,
                 Warnings& warnings, std::vector<Mark>& marks, const Definitions* definitions) {
  marks.clear();
  InlineScanner(text, span, mode, limits, warnings, marks, definitions).Run();
}

}  // namespace vaultq::index
