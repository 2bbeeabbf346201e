#include "index/markdown/fence.h"

#include <cmark-gfm.h>

#include "index/text/lines.h"

namespace vaultq::index {
namespace {

// A backtick or a tilde; NUL for indented code.
char MarkOf(cmark_node* node) {
  int length = 0;
  int indent = 0;
  char mark = 0;
  return cmark_node_get_fenced(node, &length, &indent, &mark) ? mark : '\0';
}

// The line on which the first block after `node` starts, or 0.
int StartOfFollowing(cmark_node* node) {
  while (node && !cmark_node_next(node)) node = cmark_node_parent(node);
  return cmark_node_get_start_line(cmark_node_next(node));
}

// `given` is what cmark made of the line; this puts back what was kept from it.
void AddFenceLine(const BlockTree& tree, std::string_view text, std::string_view given, int number,
                  Block& fence) {
  const SourceLine& line = tree.line(number);
  if (line.dropped > 0) {
    const std::size_t size = std::min(given.size() + line.dropped, line.span.size());
    given = text.substr(line.span.end - size, size);
  }
  fence.body.append(given).append(text.substr(line.span.end - line.cut, line.cut)) += '\n';
  const Span gap = {line.span.end, tree.line(number + 1).span.begin};
  for (std::size_t breaks = CountLineBreaks(gap.In(text)); breaks > 1; --breaks) {
    fence.body.append(static_cast<std::size_t>(std::ranges::count(given, '>')), '>') += '\n';
  }
  fence.content.end = line.span.end;
}

}  // namespace

bool IsFence(cmark_node* node) { return MarkOf(node) != '\0'; }

void ReadFence(const BlockTree& tree, cmark_node* node, std::string_view text, Block& fence) {
  const char mark = MarkOf(node);
  int number = cmark_node_get_start_line(node);
  fence.span.end = tree.line(number).span.end;
  fence.info = Trimmed({SkipRun(text, fence.span.begin, mark), fence.span.end}, text);
  fence.content = {fence.span.end, fence.span.end};

  const std::string_view literal = cmark_node_get_literal(node);
  for (std::size_t at = 0; at < literal.size();) {
    const std::string_view given = Span{at, LineEnd(literal, at)}.In(literal);
    at += given.size() + 1;
    AddFenceLine(tree, text, given, ++number, fence);
  }
  fence.span.end = fence.content.end;

  // cmark does not say whether a closing mark or the end of a container ended the fence.
  const Span next = tree.line(number + 1).span;
  const std::size_t closing = SkipBytes(text, next.begin, IsMargin);
  if (ByteAt(text, closing) == mark && StartOfFollowing(node) != number + 1) {
    fence.span.end = SkipRun(text, closing, mark);
  }
}

}  // namespace vaultq::index
