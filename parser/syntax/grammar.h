// What a dialect tells the shared parser about its expressions.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "parser/syntax/scanner.h"
#include "parser/syntax/tree.h"

namespace vaultq::syntax {

class Parser;

struct Operator {
  enum class Form {
    kNot,          // Prefix.
    kNegate,       // Prefix.
    kArithmetic,   // a `op` b
    kCompare,      // a `op` b, where a `not` before a is likely a mistake.
    kCompareNot,   // Its inverse.
    kAnd,          //
    kOr,           //
    kCoalesce,     // a ?? b
    kElvis,        // a ?: b
    kConditional,  // a ? b : c
    kPipe,         // a | f(b)
    kTest,         // a is f, a is not f
  };

  std::string_view token;
  int level;  // From 1; a higher one binds tighter.
  Form form;
  BinaryOp op = BinaryOp::kAdd;
  bool groups_right = false;
};

struct Grammar {
  TokenRules tokens;
  std::span<const Operator> prefix;
  std::span<const Operator> infix;
  std::span<const std::string_view> reserved;  // Words that name no attribute or variable.

  bool null_safe_steps = false;  // a?.b and a?[b]
  bool methods = true;           // a.f(b)

  // Reads an operand that is the dialect's own, if one is next. It is asked before the parser
  // looks for a number, string, constant, call, list or parenthesis.
  std::optional<Expr> (*operand)(Parser& parser) = nullptr;
  // Lowers a name that is no call.
  Expr (*name)(Parser& parser, Span span, std::string name) = nullptr;
  // Reads a test after `is` that is the dialect's own, if one is next, and applies it to `subject`.
  bool (*test)(Parser& parser, Expr& subject) = nullptr;
  // Rewrites a call that is no function's, if it is one.
  void (*special_form)(Expr& call) = nullptr;
  // Whether what looks like the operator `token` really closes what the expression is in.
  bool (*closes)(Parser& parser, std::string_view token) = nullptr;
};

}  // namespace vaultq::syntax
