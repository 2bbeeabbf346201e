// Reads an instruction, or one filter of a combination, and makes nodes for it.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "parser/dialects/tasks/instructions.h"
#include "parser/syntax/tree.h"
#include "vaultq/limits.h"

namespace vaultq::syntax::tasks {

class Cursor {
 public:
  // The instruction starts at `offset` in the query's source.
  Cursor(const Instruction& instruction, std::size_t offset, const Limits& limits)
      : instruction_(&instruction),
        offset_(offset),
        limits_(&limits),
        part_{0, instruction.text.size()} {}

  // A cursor for `text`, which is a view into the instruction.
  Cursor For(std::string_view text) const;

  const Limits& limits() const { return *limits_; }
  std::string_view Unread() const { return Span{at_, part_.end}.In(instruction_->text); }
  bool AtEnd() const { return at_ == part_.end; }

  // These ignore case, skip the blanks before each word, and read nothing unless they succeed.
  bool Accept(std::string_view words);
  bool AcceptStart(std::string_view words);  // The last word may go on.
  bool AcceptAll(std::string_view words);    // Nothing may follow.
  std::optional<std::size_t> AcceptOneOf(std::span<const std::string_view> choices);
  std::optional<double> AcceptNumber();
  void ExpectEnd() const;
  // All that is left, less one blank before it. It must not be empty.
  std::string_view ExpectRest(std::string_view expected);

  // A node spans all of the cursor's part. None is deeper than Limits::syntax_depth.
  Expr Node(Expr::Kind kind, std::vector<Expr> operands = {}) const;
  Expr Literal(Value value) const;
  Expr Attribute(std::string_view name) const;
  Expr Call(std::string name, std::vector<Expr> operands) const;
  Expr Binary(BinaryOp op, Expr left, Expr right) const;
  Expr NotIf(bool negated, Expr test) const;

  [[noreturn]] void Fail(Diagnostic error) const;  // At all of the part.
  [[noreturn]] void Fail(std::string message, std::string hint = {}) const;
  // At the next word. The hint is the nearest of `choices`, or else lists them.
  [[noreturn]] void FailExpecting(std::string_view expected,
                                  std::span<const std::string_view> choices = {}) const;
  void CheckDepth(std::size_t depth) const;

 private:
  std::size_t SkipBlanks(std::size_t at) const;

  const Instruction* instruction_;
  std::size_t offset_;
  const Limits* limits_;
  Span part_;
  std::size_t at_ = 0;
};

}  // namespace vaultq::syntax::tasks
