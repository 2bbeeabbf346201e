// The operator-precedence parser that every dialect with expressions shares.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "parser/syntax/builder.h"
#include "parser/syntax/grammar.h"

namespace vaultq::syntax {

class Parser : public Builder {
 public:
  Parser(std::string_view text, const ParseOptions& options, const Grammar& grammar)
      : Builder(text, options, grammar.tokens), grammar_(grammar) {}

  const Grammar& grammar() const { return grammar_; }

  // An expression whose operators all bind tighter than `level`.
  Expr Expression(int level = 0) { return Climb(level, /*with_tests=*/false); }
  // The clauses of a query, up to and with `closer`; if that is empty, up to the end.
  std::shared_ptr<const Query> QueryUpTo(std::string_view closer);
  // The rest of a map, whose `{` was at `begin`.
  Expr MapLiteral(std::size_t begin);
  // `f` or `f(arguments)`, as a call with `subject` first.
  Expr CallOn(Expr subject);
  // A name as dialects without `@` read it: an attribute or a variable, whichever is there.
  Expr AttributeOrVariable(std::size_t begin, std::string name) const;

  bool in_query() const { return in_query_; }
  // The token that will close the innermost bracket or query.
  std::string_view closer() const { return closer_; }
  // The infix operator that comes next, if any.
  const Operator* PeekInfix() { return Peek(grammar_.infix); }

 private:
  const Operator* Peek(std::span<const Operator> operators);
  Expr Climb(int level, bool with_tests);
  void Prefixed(const Operator& op, Expr& result);
  void Infix(const Operator& op, Span token, bool after_test, Expr& left);
  void Chain(Kind kind, Expr& left, Expr right) const;
  void Test(const Operator& op, Expr& subject);
  // The `e` of `is same as e`, where `is` has that `level`.
  Expr TestArgument(int level);
  void WarnOfGrouping(const Operator& earlier, const Operator& op, std::size_t begin);

  Expr Primary();
  void Steps(std::size_t begin, Expr& path);
  Expr Enclosed(std::string_view closer);
  void Items(std::string_view closer, Expr& node);
  Expr Call(Span name, std::vector<Expr> arguments);

  const Grammar& grammar_;
  std::string_view closer_;
  bool in_query_ = false;
};

// Whether `word` starts a clause of a query, or goes on with one.
bool IsClauseWord(std::string_view word);

}  // namespace vaultq::syntax
