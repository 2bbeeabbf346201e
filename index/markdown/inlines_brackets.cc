// The part of InlineScanner that reads links and attributes.
#include <algorithm>

#include "index/markdown/inline_scanner.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::index {

std::size_t InlineScanner::ReadLinkPart(std::size_t at) {
  if (text_[at] == ']') return CloseBracket(at);
  if (text_[at] != '[') return kNowhere;
  const std::optional<LinkMatch> link = MatchWikiLink(text_, at);
  return link ? AddLink(Type::kWikiLink, at, *link) : Open(brackets_, at);
}

std::size_t InlineScanner::AddLink(Type type, std::size_t at, const LinkMatch& link) {
  marks_.push_back({.type = type,
                    .span = {at, link.end},
                    .name = link.target.In(text_),
                    .value = link.alias.In(text_)});
  return link.end;
}

std::size_t InlineScanner::Open(std::vector<Opener>& openers, std::size_t at) {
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

InlineScanner::Opener InlineScanner::Close(std::vector<Opener>& openers) {
  const Opener opener = openers.back();
  openers.pop_back();
  return opener;
}

void InlineScanner::PassLinksOutward(int links) {
  if (!brackets_.empty()) brackets_.back().links = std::max(brackets_.back().links, links);
}

std::size_t InlineScanner::CloseBracket(std::size_t at) {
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
std::size_t InlineScanner::AddMarkdownLink(const Opener& opener, const LinkMatch& link) {
  const auto is_url = [](const Mark& inner) { return inner.type == Type::kUrl; };
  marks_.erase(std::remove_if(MarksFrom(opener), marks_.end(), is_url), marks_.end());
  PassLinksOutward(opener.links + 1);
  while (!parentheses_.empty() && parentheses_.back().at > opener.at) parentheses_.pop_back();
  return AddLink(Type::kMarkdownLink, opener.at, link);
}

// [text][label], [label][] or [label], whose first pair of brackets closes at `at`.
std::size_t InlineScanner::ReadReference(const Opener& opener, std::size_t at) {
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

std::vector<Mark>::iterator InlineScanner::MarksFrom(const Opener& opener) {
  return marks_.begin() + static_cast<std::ptrdiff_t>(std::min(opener.first_mark, marks_.size()));
}

std::size_t InlineScanner::CloseParenthesis(std::size_t at) {
  if (parentheses_.empty()) return kNowhere;
  const Opener opener = Close(parentheses_);
  if (const auto key = MatchSpacedKey(opener.at + 1)) {
    AddAttribute(opener, *key, at, at + 1,
                 [](const Mark& inner) { return inner.type == Type::kAttribute; });
  }
  return kNowhere;
}

// "key:: value" at the start of a line takes the rest of it, which is still scanned.
std::size_t InlineScanner::ReadLineAttribute(std::size_t at) {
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
std::optional<KeyMatch> InlineScanner::MatchSpacedKey(std::size_t at) const {
  const std::optional<KeyMatch> key = MatchKey(text_, at);
  if (!key || !key->doubled) return std::nullopt;
  std::size_t next = key->end;
  return next == text_.size() || IsSpace(NextCodePoint(text_, next)) ? key : std::nullopt;
}

// `hides` says which of the marks found since the opener are only part of the value.
void InlineScanner::AddAttribute(Opener opener, const KeyMatch& key, std::size_t value_end,
                                 std::size_t end, bool (*hides)(const Mark&)) {
  const auto is_hidden = [&](const Mark& mark) { return mark.span.begin < key.end || hides(mark); };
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

}  // namespace vaultq::index
