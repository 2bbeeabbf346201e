#include "engine/render/splice.h"

#include "index/markdown/line_marks.h"
#include "index/text/lines.h"

namespace vaultq::engine {
namespace {

using index::ByteAt;
using index::IsBlank;
using index::IsMargin;
using index::PagePart;
using index::SkipBytes;

bool IsHeader(std::string_view line) {
  const std::size_t end = index::SkipRun(line, 0, '#');
  return end > 0 && IsBlank(ByteAt(line, end));
}

bool IsItem(std::string_view line) {
  const std::size_t end = index::SkipListMarker(line, 0);
  return end > 0 && IsBlank(ByteAt(line, end));
}

std::string_view WithoutMargin(std::string_view line) {
  return line.substr(SkipBytes(line, 0, IsMargin));
}

// Less the last line's break, and with `joint` for each of the others.
void AppendLines(std::string_view lines, std::string_view joint, std::string& out) {
  lines = lines.substr(0, lines.find_last_not_of('\n') + 1);
  for (std::size_t end = 0; (end = lines.find('\n')) != index::kNowhere;
       lines.remove_prefix(end + 1))
    out.append(lines.substr(0, end)).append(joint);
  out.append(lines);
}

// The last line of `text`, less its margin.
std::string_view LastLine(std::string_view text) {
  return WithoutMargin(text.substr(index::LineBegin(text, text.size())));
}

void DropFinalBlanks(std::string& text) { text.erase(text.find_last_not_of(" \t") + 1); }

}  // namespace

bool IsPhrase(std::string_view markdown) {
  return markdown.find('\n') == index::kNowhere && !IsHeader(markdown) && !IsItem(markdown) &&
         !markdown.starts_with('>');
}

void Splice::Replace(Span span, std::string_view text) {
  while (!deferred_.empty() && deferred_.back().first.begin < span.begin) {
    const auto [earlier, replacement] = std::move(deferred_.back());
    deferred_.pop_back();
    if (IsPast(earlier)) continue;
    out_.append(Span{copied_, earlier.begin}.In(text_)).append(replacement);
    copied_ = std::min(earlier.end, span.begin);
  }
  out_.append(Span{copied_, span.begin}.In(text_)).append(text);
  copied_ = std::min(span.end, end_);
}

void Splice::Defer(const index::Mark& link, Span span, std::string text) {
  Replace({link.span.begin, link.span.begin}, {});  // This makes those of earlier links.
  deferred_.emplace_back(span, std::move(text));
}

void Splice::Remove(Span span) {
  Replace(span, {});
  const std::size_t next = SkipBytes(text_.substr(0, end_), copied_, IsBlank);
  const std::size_t kept = out_.find_last_not_of(" \t>") + 1;
  const bool starts_line = kept == 0 || out_[kept - 1] == '\n';
  const bool ends_line = next == end_ || text_[next] == '\n';
  if (starts_line || ends_line) copied_ = next;
  if (ends_line) DropFinalBlanks(out_);
  // One of several lines is a block, and leaves a blank line to part its neighbours.
  if (starts_line && ends_line && span.In(text_).find('\n') == index::kNowhere) {
    out_.erase(kept);
    copied_ = std::min(next + 1, end_);
  }
}

void Splice::PutInline(const PagePart& part, std::string_view text) {
  Replace(part.span, {});
  if (part.within != PagePart::Within::kCell) return AppendLines(text, " ", out_);
  std::string escaped;
  for (const char c : text) escaped.append(c == '|' && !escaped.ends_with('\\') ? "\\" : "") += c;
  AppendLines(escaped, "<br>", out_);
}

void Splice::PutLines(const PagePart& part, std::string_view lines) {
  Replace(part.span, {});
  AppendLines(lines, '\n' + index::PrefixFor(part.margin.In(text_)), out_);
}

void Splice::PutBlocks(const PagePart& part, std::string_view blocks) {
  blocks.remove_prefix(index::SkipRun(blocks, 0, '\n'));
  const std::string prefix = index::PrefixFor(part.margin.In(text_));
  std::string blank_line = '\n' + prefix;
  DropFinalBlanks(blank_line);

  Replace({part.span.begin, part.span.begin}, {});
  const std::string_view before = LastLine(out_);
  const bool opens_item = !before.empty() && part.span.begin == part.margin.end;
  if (!before.empty() && !opens_item) {
    DropFinalBlanks(out_);
    out_.append(blank_line).append("\n").append(prefix);
  } else if (const std::size_t line = out_.rfind('\n'); !opens_item && line != index::kNowhere) {
    const std::string_view above = LastLine(std::string_view(out_).substr(0, line));
    if (!above.empty() && !IsHeader(above) && !IsHeader(blocks) && !blocks.starts_with("- "))
      out_.insert(line, blank_line);
  }
  PutLines(part, blocks);

  const std::string_view text = text_.substr(0, end_);
  copied_ = SkipBytes(text, copied_, IsBlank);
  if (copied_ == end_) return;
  if (text[copied_] != '\n') {
    out_.append(blank_line).append("\n").append(prefix);
    return;
  }
  const std::string_view below =
      WithoutMargin(Span{copied_ + 1, index::LineEnd(text, copied_ + 1)}.In(text));
  if (!below.empty() && !IsHeader(below) && !IsItem(below)) out_ += blank_line;
}

std::string Splice::Finish() && {
  Replace({end_, end_}, {});
  return std::move(out_);
}

}  // namespace vaultq::engine
