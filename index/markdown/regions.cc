#include "index/markdown/regions.h"

#include <utility>

namespace vaultq::index {
namespace {

constexpr std::string_view kCommentMark = "%%";
constexpr std::string_view kMathMark = "$$";
constexpr std::string_view kMarkerStart = "<!--";
constexpr std::string_view kMarkerEnd = "-->";

// The line at `at`, less its margin and trailing space.
Span TextOfLine(std::string_view text, std::size_t at) {
  return Trimmed({SkipBytes(text, at, IsMargin), LineEnd(text, at)}, text);
}

// The run of backticks or tildes with which `line` opens a fence, or nothing.
std::string_view FenceMark(std::string_view line) {
  if (!line.starts_with("```") && !line.starts_with("~~~")) return {};
  const std::size_t end = SkipRun(line, 0, line[0]);
  return line[0] == '`' && line.find('`', end) != kNowhere ? "" : line.substr(0, end);
}

// The end of the line that closes the fence `mark`, from the line at `at` on; or kNowhere.
std::size_t FindFenceEnd(std::string_view text, std::size_t at, std::string_view mark) {
  for (; at < text.size(); at = LineEnd(text, at) + 1) {
    const std::string_view line = TextOfLine(text, at).In(text);
    if (line.starts_with(mark) && SkipRun(line, 0, mark[0]) == line.size())
      return LineEnd(text, at);
  }
  return kNowhere;
}

// Calls `found` with the offset of each `mark` in `line` that is neither escaped nor in code.
template <typename Callback>
void ForEachMark(std::string_view line, std::string_view mark, Callback found) {
  if (line.find(mark) == kNowhere) return;
  bool code_closes = true;
  for (std::size_t at = 0; at < line.size();) {
    if (HasAt(line, at, mark)) {
      found(std::exchange(at, at + mark.size()));
    } else if (line[at] == '`' && code_closes) {
      const std::string_view run = Span{at, SkipRun(line, at, '`')}.In(line);
      const std::size_t closing = FindText(line, run, at + run.size());
      code_closes = closing != kNowhere;
      at = (code_closes ? closing : at) + run.size();
    } else {
      at += line[at] == '\\' ? 2 : 1;
    }
  }
}

// "%%", or a last line of text with the mark behind it.
bool ClosesComment(std::string_view line) {
  if (!line.ends_with(kCommentMark)) return false;
  bool is_odd = false;
  ForEachMark(line, kCommentMark, [&](std::size_t) { is_odd = !is_odd; });
  return is_odd;
}

// For a line that starts with "<!-- vaultq:" or "<!-- vaultq NAME:", that name up to the colon.
std::optional<Span> MatchKeptStart(std::string_view text, std::size_t at) {
  constexpr std::string_view kName = "vaultq";
  if (!HasAt(text, at, kMarkerStart)) return std::nullopt;
  at = SkipBytes(text, at + kMarkerStart.size(), IsBlank);
  if (!HasAt(text, at, kName)) return std::nullopt;
  at += kName.size();
  const std::size_t begin = SkipBytes(text, at, IsBlank);
  const std::size_t end = begin == at ? at : SkipBytes(text, begin, [](char c) {
    return IsAsciiLetter(c) || IsAsciiDigit(c) || IsOneOf(c, "-.");
  });
  return ByteAt(text, end) == ':' ? std::optional(Span{begin, end}) : std::nullopt;
}

bool IsKeptEnd(std::string_view line) {
  if (!line.starts_with(kMarkerStart)) return false;
  const std::size_t end = line.find(kMarkerEnd, kMarkerStart.size());
  return end != kNowhere && Trim(Span{kMarkerStart.size(), end}.In(line)) == "/vaultq";
}

}  // namespace

template <typename Predicate>
std::optional<Span> RegionFinder::FindLine(std::size_t at, Predicate wanted) {
  for (; at < text_.size(); at = LineEnd(text_, at) + 1) {
    const Span line = TextOfLine(text_, at);
    if (wanted(line.In(text_))) return line;
    const std::string_view fence = FenceMark(line.In(text_));
    if (fence.empty() || !fences_close_) continue;
    const std::size_t end = FindFenceEnd(text_, LineEnd(text_, at) + 1, fence);
    fences_close_ = end != kNowhere;
    if (fences_close_) at = end;
  }
  return std::nullopt;
}

std::size_t RegionFinder::OpenComment(Span line, std::size_t content) {
  if (!HasAt(text_, content, kCommentMark) || open_comment_ != kNowhere || !comments_close_ ||
      TextOfLine(text_, line.begin).In(text_) != kCommentMark) {
    return kNowhere;
  }
  const std::optional<Span> last = FindLine(line.end + 1, ClosesComment);
  comments_close_ = last.has_value();
  return last ? comments_.emplace_back(Span{content, last->end}).end : kNowhere;
}

std::size_t RegionFinder::OpenMath(Span line, std::size_t content) {
  if (in_math_ || !HasAt(text_, content, kMathMark)) return kNowhere;
  const bool quoted = Span{line.begin, content}.In(text_).find('>') != kNowhere;
  for (Span rest = {content + kMathMark.size(), line.end};;) {
    if (const std::size_t mark = rest.In(text_).find(kMathMark); mark != kNowhere) {
      const std::size_t end = rest.begin + mark + kMathMark.size();
      const bool starts_a_sentence =
          rest.end == line.end && !Trim(Span{end, line.end}.In(text_)).empty();
      return starts_a_sentence ? kNowhere : end;
    }
    if (rest.end == text_.size()) return kNowhere;
    rest = {rest.end + 1, LineEnd(text_, rest.end + 1)};
    const bool ends_quote = quoted && Trim(rest.In(text_)).empty();
    if (ends_quote || !FenceMark(TextOfLine(text_, rest.begin).In(text_)).empty()) return kNowhere;
  }
}

void RegionFinder::PassText(Span line) {
  ForEachMark(line.In(text_), kMathMark, [&](std::size_t) { in_math_ = !in_math_; });
  ForEachMark(line.In(text_), kCommentMark, [&](std::size_t at) {
    at += line.begin;
    if (open_comment_ != kNowhere) comments_.push_back({open_comment_, at + kCommentMark.size()});
    open_comment_ = open_comment_ == kNowhere ? at : kNowhere;
  });
}

bool RegionFinder::StartsKeptQuery(Span line) const {
  return markers_close_ && MatchKeptStart(text_, SkipRun(text_, line.begin, ' ')).has_value();
}

std::optional<KeptQuery> RegionFinder::OpenKeptQuery(Span line) {
  const std::size_t begin = SkipRun(text_, line.begin, ' ');
  const std::optional<Span> dialect = MatchKeptStart(text_, begin);
  if (!dialect) return std::nullopt;
  const std::size_t end = text_.find(kMarkerEnd, dialect->end);
  markers_close_ = end != kNowhere;
  if (!markers_close_) return std::nullopt;

  const std::size_t below = std::min(LineEnd(text_, end) + 1, text_.size());
  KeptQuery kept = {.marker = {begin, end + kMarkerEnd.size()},
                    .dialect = *dialect,
                    .query = Trimmed({dialect->end + 1, end}, text_),
                    .result = {below, below}};
  const std::optional<Span> next = FindLine(below, [&](std::string_view other) {
    if (!IsKeptEnd(other) && !MatchKeptStart(other, 0)) return false;
    const std::size_t at = SpanOf(other, text_).begin;
    return SkipRun(text_, LineBegin(text_, at), ' ') == at;
  });
  kept.closed = next && IsKeptEnd(next->In(text_));
  if (kept.closed) kept.result.end = LineBegin(text_, next->begin);
  return kept;
}

std::vector<Span> RegionFinder::ParagraphsIn(Span comment) const {
  const std::string_view text = text_.substr(0, comment.end - kCommentMark.size());
  std::vector<Span> paragraphs;
  bool goes_on = false;
  for (std::size_t at = LineEnd(text, comment.begin) + 1; at < text.size();) {
    const Span line = TextOfLine(text, at);
    const std::string_view fence = FenceMark(line.In(text));
    at = LineEnd(text, at) + 1;
    if (!fence.empty()) at = std::min(FindFenceEnd(text, at, fence), text.size()) + 1;
    const bool is_text = fence.empty() && line.size() > 0;
    if (is_text) (goes_on ? paragraphs.back() : paragraphs.emplace_back(line)).end = line.end;
    goes_on = is_text;
  }
  return paragraphs;
}

}  // namespace vaultq::index
