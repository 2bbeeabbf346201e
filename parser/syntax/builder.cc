#include "parser/syntax/builder.h"

#include <algorithm>

#include "parser/diagnostics.h"

namespace vaultq::syntax {

Builder::Nesting::Nesting(Builder& builder) : builder_(builder) {
  if (builder.nesting_ >= builder.limits().syntax_depth) builder.FailTooDeep(builder.end());
  ++builder.nesting_;
}

Expr Builder::Node(Kind kind, std::size_t begin, std::vector<Expr> operands) const {
  Expr node{.kind = kind, .span = {begin, std::max(begin, end())}, .operands = std::move(operands)};
  for (const Expr& operand : node.operands) Deepen(node, operand.depth);
  return node;
}

Expr Builder::NamedNode(Kind kind, std::size_t begin, std::string name,
                        std::vector<Expr> operands) const {
  Expr node = Node(kind, begin, std::move(operands));
  node.name = std::move(name);
  return node;
}

Expr Builder::Literal(std::size_t begin, Value value) const {
  Expr node = Node(Kind::kLiteral, begin);
  node.value = std::move(value);
  return node;
}

Expr Builder::Binary(BinaryOp op, Expr left, Expr right) const {
  const std::size_t begin = left.span.begin;
  Expr node = Node(Kind::kBinary, begin, Operands(std::move(left), std::move(right)));
  node.op = op;
  return node;
}

Expr Builder::Around(Kind kind, Expr operand) const {
  const std::size_t begin = operand.span.begin;
  return Node(kind, begin, Operands(std::move(operand)));
}

Expr Builder::Conditional(Expr condition, Expr then, Expr otherwise) const {
  Expr node = Around(Kind::kConditional, std::move(condition));
  AddOperand(node, std::move(then));
  AddOperand(node, std::move(otherwise));
  return node;
}

void Builder::AddOperand(Expr& node, Expr operand) const {
  Deepen(node, operand.depth);
  node.span.end = std::max(node.span.end, end());
  node.operands.push_back(std::move(operand));
}

void Builder::AddText(Expr& sequence, std::string_view text) const {
  if (!text.empty()) AddOperand(sequence, Literal(end() - std::min(end(), text.size()), text));
}

void Builder::Deepen(Expr& node, std::size_t depth) const {
  if (depth >= limits().syntax_depth) FailTooDeep(end());
  node.depth = std::max(node.depth, depth + 1);
}

void Builder::FailTooDeep(std::size_t offset) const {
  Fail({offset, offset}, LimitPassed("the nesting", "syntax_depth", limits().syntax_depth));
}

}  // namespace vaultq::syntax
