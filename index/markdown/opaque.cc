#include "index/markdown/opaque.h"

#include "index/text/lines.h"

namespace vaultq::index {

std::size_t OpaqueParts::SkipCode(std::size_t at) {
  const std::size_t opened = SkipRun(text_, at, '`');
  const std::size_t length = opened - at;
  if (!last_backticks_.empty() && last_backticks_[length] <= at) return opened;
  for (std::size_t run = opened; (run = text_.find('`', run)) != kNowhere;) {
    const std::size_t end = SkipRun(text_, run, '`');
    if (end - run == length) return end;
    run = end;
  }
  for (std::size_t run = begin_; (run = text_.find('`', run)) != kNowhere;) {
    const std::size_t end = SkipRun(text_, run, '`');
    last_backticks_[end - run] = run;
    run = end;
  }
  return opened;
}

// The next that are neither escaped nor in code.
std::size_t OpaqueParts::FindDollars(std::size_t at, std::string_view dollars) {
  if (dollars.size() >= shortest_unclosed_math_) return kNowhere;
  while ((at = text_.find_first_of("$`\\", at)) != kNowhere) {
    if (HasAt(text_, at, dollars)) return at;
    at = text_[at] == '`' ? SkipCode(at) : at + (text_[at] == '\\' ? 2 : 1);
  }
  shortest_unclosed_math_ = dollars.size();
  return kNowhere;
}

// Prices and anchors have a single sign too. Only the very next one can close it, or a price would
// reach to the end of the next formula.
std::size_t OpaqueParts::SkipMath(std::size_t at) {
  if (at > begin_ && IsAsciiDigit(text_[at - 1])) return kNowhere;
  if (HasAt(text_, at, "$$")) {
    const std::size_t closing = FindDollars(at + 2, "$$");
    return closing == kNowhere ? kNowhere : closing + 2;
  }
  if (IsWhite(ByteAt(text_, at + 1)) || ByteAt(text_, at + 1) == '{') return kNowhere;
  const std::size_t closing = FindDollars(at + 1, "$");
  if (closing == kNowhere || IsWhite(text_[closing - 1])) return kNowhere;
  const auto is_word = [](char32_t c) { return IsLetter(c) || IsDigit(c); };
  std::size_t next = closing + 1;
  return next < text_.size() && is_word(NextCodePoint(text_, next)) ? kNowhere : closing + 1;
}

std::size_t OpaqueParts::SkipHtmlComment(std::size_t at) {
  const std::size_t end = comments_close_ ? text_.find("-->", at + 2) : kNowhere;
  comments_close_ = end != kNowhere;
  return comments_close_ ? end + 3 : kNowhere;
}

std::size_t OpaqueParts::SkipBraces(std::size_t at) {
  if (std::ranges::binary_search(unclosed_braces_, at)) return kNowhere;
  std::vector<std::size_t> open;
  for (; at < text_.size(); ++at) {
    if (text_[at] == '{') open.push_back(at);
    if (text_[at] == '}') open.pop_back();
    if (open.empty()) return at + 1;
  }
  unclosed_braces_ = std::move(open);
  return kNowhere;
}

}  // namespace vaultq::index
