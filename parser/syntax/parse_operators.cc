// Prefix and infix operators, by precedence climbing.
#include <fmt/core.h>

#include <algorithm>

#include "parser/syntax/parser.h"

namespace vaultq::syntax {
namespace {

using Form = Operator::Form;

bool IsLogical(const Operator& op) { return op.form == Form::kAnd || op.form == Form::kOr; }

}  // namespace

const Operator* Parser::Peek(std::span<const Operator> operators) {
  const std::string_view ahead = Ahead();
  const Operator* longest = nullptr;
  for (const Operator& op : operators) {
    if (!ahead.starts_with(op.token[0]) || !At(op.token)) continue;
    if (longest == nullptr || op.token.size() > longest->token.size()) longest = &op;
  }
  return longest;
}

// A pipe or test ends with its own last token, so any operator after it applies to its result.
// Where tests bind looser than `and`, `a is f and b is g` would then test the whole conjunction
// with g. Nobody means that: after a test, the right side of `and` is read `with_tests`.
Expr Parser::Climb(int level, bool with_tests) {
  const Nesting nesting(*this);
  const std::size_t begin = Next();
  const Operator* earlier = Peek(grammar_.prefix);
  Expr left = earlier ? Expr() : Primary();
  if (earlier) {
    Prefixed(*earlier, left);
  } else {
    Steps(begin, left);
  }

  bool after_test = false;
  while (const Operator* op = PeekInfix()) {
    const bool is_suffix = op->form == Form::kTest || op->form == Form::kPipe;
    if (op->level <= level && !(with_tests && is_suffix)) break;
    if (grammar_.closes && grammar_.closes(*this, op->token)) break;
    const std::size_t token_begin = Next();
    Accept(op->token);
    Infix(*op, {token_begin, end()}, after_test, left);
    left.span = {begin, end()};
    if (earlier) WarnOfGrouping(*earlier, *op, begin);
    after_test = after_test || op->form == Form::kTest;
    earlier = op;
  }
  return left;
}

void Parser::WarnOfGrouping(const Operator& earlier, const Operator& op, std::size_t begin) {
  const bool compares =
      op.form == Form::kCompare || op.form == Form::kCompareNot || op.form == Form::kTest;
  if (earlier.form == Form::kNot && compares) {
    constexpr std::size_t kLongestQuote = 80;
    const Span rest = {begin + earlier.token.size(), end()};
    std::string_view comparison = rest.size() > kLongestQuote ? "..." : rest.In(source()->text);
    while (comparison.starts_with(' ')) comparison.remove_prefix(1);
    Warn({begin, end()},
         fmt::format("'{}' applies only to what stands before '{}'", earlier.token, op.token),
         fmt::format("to negate it all, write {} ({})", earlier.token, comparison));
  } else if (IsLogical(earlier) && op.form == Form::kTest) {
    Warn({begin, end()}, fmt::format("'is' tests the result of '{}'", earlier.token),
         "to test one operand, put it and the test in parentheses");
  }
}

void Parser::Prefixed(const Operator& op, Expr& result) {
  const std::size_t begin = Next();
  Accept(op.token);
  result = Expression(op.level);
  if (op.form == Form::kNot) {
    result = Around(Kind::kNot, std::move(result));
  } else if (result.kind == Kind::kLiteral && result.value.is_number()) {
    result.value = -result.value.number();
  } else {
    result = Node(Kind::kNegate, begin, Operands(std::move(result)));
  }
  result.span = {begin, end()};
}

void Parser::Infix(const Operator& op, Span token, bool after_test, Expr& left) {
  if (op.form == Form::kTest) return Test(op, left);
  if (op.form == Form::kPipe) {
    left = CallOn(std::move(left));
    return Steps(left.span.begin, left);
  }
  if (op.form == Form::kConditional) {
    left = Around(Kind::kConditional, std::move(left));
    AddOperand(left, Enclosed(":"));
  }

  Expr right = Climb(op.groups_right ? op.level - 1 : op.level, after_test && IsLogical(op));
  switch (op.form) {
    case Form::kConditional:
      return AddOperand(left, std::move(right));
    case Form::kAnd:
      return Chain(Kind::kAnd, left, std::move(right));
    case Form::kOr:
      return Chain(Kind::kOr, left, std::move(right));
    case Form::kElvis:
      return Chain(Kind::kElvis, left, std::move(right));
    case Form::kCoalesce:
      left = Node(Kind::kCoalesce, token.begin, Operands(std::move(left), std::move(right)));
      return;
    default:
      left = Binary(op.op, std::move(left), std::move(right));
      left.focus = token;
      if (op.form == Form::kCompareNot) left = Around(Kind::kNot, std::move(left));
  }
}

// These operators are associative, so a chain is one node however long it is.
void Parser::Chain(Kind kind, Expr& left, Expr right) const {
  if (left.kind != kind) left = Around(kind, std::move(left));
  if (right.kind == kind) {
    for (Expr& operand : right.operands) AddOperand(left, std::move(operand));
  } else {
    AddOperand(left, std::move(right));
  }
}

Expr Parser::TestArgument(int level) {
  const std::size_t begin = Next();
  Expr argument = Expression(level);
  const bool is_chain = argument.kind == Kind::kAnd || argument.kind == Kind::kOr;
  if (is_chain && argument.span.begin == begin) {
    Warn(argument.span, "all of this is the argument of the test",
         "to end the test sooner, put it and its subject in parentheses");
  }
  return argument;
}

void Parser::Test(const Operator& op, Expr& subject) {
  const bool negated = Accept("not");
  const std::size_t begin = Next();
  if (Accept("null")) {
    subject = Binary(BinaryOp::kIdentical, std::move(subject), Literal(begin, {}));
  } else if (Accept("same as")) {
    subject = Binary(BinaryOp::kIdentical, std::move(subject), TestArgument(op.level));
  } else if (Accept("divisible by")) {
    subject = Binary(BinaryOp::kRemainder, std::move(subject), TestArgument(op.level));
    subject = Binary(BinaryOp::kIdentical, std::move(subject), Literal(begin, 0));
  } else if (!grammar_.test(*this, subject)) {
    subject = Around(Kind::kIsTrue, CallOn(std::move(subject)));
  }
  if (negated) subject = Around(Kind::kNot, std::move(subject));
}

}  // namespace vaultq::syntax
