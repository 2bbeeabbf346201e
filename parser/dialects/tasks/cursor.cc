#include "parser/dialects/tasks/cursor.h"

#include <fmt/format.h>

#include <algorithm>

#include "parser/diagnostics.h"
#include "parser/syntax/builder.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::syntax::tasks {
namespace {

constexpr std::string_view kBlanks = " \t";

bool IsSameLetter(char a, char b) { return a == b || (IsAsciiLetter(a) && (a ^ 0x20) == b); }

}  // namespace

Cursor Cursor::For(std::string_view text) const {
  Cursor cursor = *this;
  cursor.at_ = static_cast<std::size_t>(text.data() - instruction_->text.data());
  cursor.part_ = {cursor.at_, cursor.at_ + text.size()};
  return cursor;
}

std::size_t Cursor::SkipBlanks(std::size_t at) const {
  return std::min(instruction_->text.find_first_not_of(kBlanks, at), part_.end);
}

bool Cursor::AcceptStart(std::string_view words) {
  std::size_t at = SkipBlanks(at_);
  for (const char c : words) {
    const bool fits = at < part_.end && IsSameLetter(c, instruction_->text[at]);
    const std::size_t next = c == ' ' ? SkipBlanks(at) : at + (fits ? 1 : 0);
    if (next == at) return false;
    at = next;
  }
  at_ = at;
  return true;
}

bool Cursor::Accept(std::string_view words) {
  Cursor ahead = *this;
  if (!ahead.AcceptStart(words)) return false;
  if (!ahead.AtEnd() && SkipBlanks(ahead.at_) == ahead.at_) return false;
  *this = ahead;
  return true;
}

bool Cursor::AcceptAll(std::string_view words) {
  Cursor ahead = *this;
  if (!ahead.AcceptStart(words) || !ahead.AtEnd()) return false;
  *this = ahead;
  return true;
}

std::optional<std::size_t> Cursor::AcceptOneOf(std::span<const std::string_view> choices) {
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (Accept(choices[i])) return i;
  }
  return std::nullopt;
}

std::optional<double> Cursor::AcceptNumber() {
  const std::size_t begin = SkipBlanks(at_);
  const std::size_t end =
      std::min(instruction_->text.find_first_not_of("0123456789", begin), part_.end);
  if (end == begin) return std::nullopt;
  at_ = end;
  constexpr double kLargest = 1e15;  // More than there can be of anything.
  return std::min(DecimalToNumber(Span{begin, end}.In(instruction_->text)), kLargest);
}

void Cursor::ExpectEnd() const {
  if (!AtEnd()) FailExpecting("the end of the instruction");
}

std::string_view Cursor::ExpectRest(std::string_view expected) {
  if (AtEnd()) FailExpecting(expected);
  const std::string_view rest = Unread().substr(1);
  at_ = part_.end;
  return rest;
}

Expr Cursor::Node(Kind kind, std::vector<Expr> operands) const {
  Expr node{.kind = kind,
            .span = {offset_ + part_.begin, offset_ + part_.end},
            .operands = std::move(operands)};
  for (const Expr& operand : node.operands) node.depth = std::max(node.depth, operand.depth + 1);
  CheckDepth(node.depth);
  return node;
}

Expr Cursor::Literal(Value value) const {
  Expr node = Node(Kind::kLiteral);
  node.value = std::move(value);
  return node;
}

Expr Cursor::Attribute(std::string_view name) const {
  Expr node = Node(Kind::kAttribute);
  node.name = name;
  return node;
}

Expr Cursor::Call(std::string name, std::vector<Expr> operands) const {
  Expr node = Node(Kind::kCall, std::move(operands));
  node.name = std::move(name);
  return node;
}

Expr Cursor::Binary(BinaryOp op, Expr left, Expr right) const {
  Expr node = Node(Kind::kBinary, Operands(std::move(left), std::move(right)));
  node.op = op;
  return node;
}

Expr Cursor::NotIf(bool negated, Expr test) const {
  if (!negated) return test;
  return Node(Kind::kNot, Operands(std::move(test)));
}

void Cursor::Fail(Diagnostic error) const { instruction_->Fail(part_, std::move(error)); }

void Cursor::Fail(std::string message, std::string hint) const {
  instruction_->Fail(part_, std::move(message), std::move(hint));
}

void Cursor::FailExpecting(std::string_view expected,
                           std::span<const std::string_view> choices) const {
  constexpr std::size_t kLongestQuote = 40;
  constexpr std::size_t kMostListed = 24;
  const std::size_t begin = SkipBlanks(at_);
  const Span span = {begin, std::min(instruction_->text.find_first_of(kBlanks, begin), part_.end)};
  std::string_view word = span.In(instruction_->text);
  word = word.substr(0, OffsetOfCodePoint(word, kLongestQuote));

  std::string hint;
  if (const std::optional<std::string_view> nearest = NearestName(word, choices)) {
    hint = fmt::format("did you mean '{}'?", *nearest);
  } else if (!choices.empty() && choices.size() <= kMostListed) {
    hint = fmt::format("write one of: {}", fmt::join(choices, ", "));
  }
  const std::string found = word.empty() ? "the end" : fmt::format("'{}'", word);
  instruction_->Fail(span, fmt::format("expected {}, found {}", expected, found), hint);
}

void Cursor::CheckDepth(std::size_t depth) const {
  if (depth > limits().syntax_depth) {
    Fail(LimitPassed("the nesting", "syntax_depth", limits().syntax_depth));
  }
}

}  // namespace vaultq::syntax::tasks
