// Reads Dataview's expressions. They share the scanner and the builder with the other dialects, but
// not the parser: keywords ignore case, and white space before `.`, `[` and `(` counts.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "parser/syntax/builder.h"

namespace vaultq::syntax::dataview {

class ExpressionReader {
 public:
  explicit ExpressionReader(Builder& in) : in_(in) {}

  Expr Expression();

  // `keyword` is in lower case, and matches a whole word in any case.
  bool AtKeyword(std::string_view keyword);
  bool AcceptKeyword(std::string_view keyword);
  // `and` or `or`, in either spelling.
  std::optional<Kind> AcceptConnective();
  void Connect(Kind connective, Expr& left, Expr right) const;
  // An identifier or a string.
  std::string ExpectLabel(std::string_view expected);
  std::optional<std::string> AcceptString();

  // What a function of literals.h reads at the next token.
  template <typename Taker>
  auto Accept(Taker take) {
    std::string_view rest = in_.Ahead();
    auto taken = take(rest);
    if (taken) MoveTo(rest);
    return taken;
  }

  // Fails if the text is written for DataviewJS.
  void RefuseJavaScript();

 private:
  void MoveTo(std::string_view rest) { in_.MoveTo(in_.source()->text.size() - rest.size()); }
  std::string_view PeekIdentifier();

  Expr Operation(int level);
  Expr Negation();
  void Steps(Expr& path);
  Expr Atom();
  Expr Word();
  std::optional<Expr> BareArgument(std::size_t begin, std::string_view function);
  Expr RowEntry(std::size_t begin);
  Expr Name(std::size_t begin, std::string name) const;
  std::optional<List> AcceptParameters();
  Expr Lambda(std::size_t begin, List parameters);
  Expr Object(std::size_t begin);
  void Items(std::string_view closer, Expr& node);

  Builder& in_;
  List parameters_;  // Of all the enclosing lambdas.
};

}  // namespace vaultq::syntax::dataview
