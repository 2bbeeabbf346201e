// Makes the nodes of a tree as its text is read, and holds both the tree and the parser's own
// recursion to Limits::syntax_depth. Each node spans from `begin` to the end of what has been read.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "parser/syntax/scanner.h"

namespace vaultq::syntax {

using Kind = Expr::Kind;

// Unlike a braced list, this moves the subtrees.
template <typename... Exprs>
std::vector<Expr> Operands(Exprs... exprs) {
  std::vector<Expr> operands;
  operands.reserve(sizeof...(exprs));
  (operands.push_back(std::move(exprs)), ...);
  return operands;
}

class Builder : public Scanner {
 public:
  using Scanner::Scanner;

  // Lives for one level of the parser's recursion.
  class Nesting {
   public:
    explicit Nesting(Builder& builder);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --builder_.nesting_; }

   private:
    Builder& builder_;
  };

  Expr Node(Kind kind, std::size_t begin, std::vector<Expr> operands = {}) const;
  Expr NamedNode(Kind kind, std::size_t begin, std::string name,
                 std::vector<Expr> operands = {}) const;
  Expr Literal(std::size_t begin, Value value) const;
  Expr Binary(BinaryOp op, Expr left, Expr right) const;
  // A node whose first operand this is, and which starts where that does.
  Expr Around(Kind kind, Expr operand) const;
  Expr Conditional(Expr condition, Expr then, Expr otherwise) const;

  void AddOperand(Expr& node, Expr operand) const;
  // Adds literal text, which ends where reading has got to, to a kSequence.
  void AddText(Expr& sequence, std::string_view text) const;
  // Records that something `depth` deep hangs below `node`.
  void Deepen(Expr& node, std::size_t depth) const;

 private:
  [[noreturn]] void FailTooDeep(std::size_t offset) const;

  std::size_t nesting_ = 0;
};

}  // namespace vaultq::syntax
