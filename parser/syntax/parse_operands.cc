// Operands: literals, names, calls, and the steps of a path.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "parser/syntax/parser.h"

namespace vaultq::syntax {
namespace {

// Marks the last `steps` steps of `path`, and a variable at its head.
void MakeNullSafe(Expr& path, std::size_t steps) {
  Expr* step = &path;
  for (; steps > 0; --steps, step = step->operands.data()) step->null_safe = true;
  // A variable in parentheses starts later than its path.
  if (step->kind == Kind::kName && step->span.begin == path.span.begin) {
    step->null_safe = true;
  }
}

}  // namespace

Expr Parser::Primary() {
  const std::size_t begin = Next();
  if (std::optional<Expr> own = grammar_.operand(*this)) return *std::move(own);
  if (const auto number = AcceptNumber()) return Literal(begin, *number);
  if (auto text = AcceptString()) return Literal(begin, *std::move(text));
  if (Accept("true")) return Literal(begin, true);
  if (Accept("false")) return Literal(begin, false);
  if (Accept("null")) return Literal(begin, {});
  if (Accept("(")) return Enclosed(")");
  if (Accept("[")) {
    Expr list = Node(Kind::kList, begin);
    Items("]", list);
    return list;
  }

  if (!AtName()) FailExpecting("a value");
  const std::string_view word = PeekWord();
  std::string name = ExpectName("a name");
  const Span span = {begin, end()};
  if (!word.empty() && At("(")) return Call(span, {});
  if (std::find(grammar_.reserved.begin(), grammar_.reserved.end(), word) !=
      grammar_.reserved.end()) {
    Fail(span, fmt::format("expected a value, found the keyword '{}'", word),
         grammar_.tokens.backtick_names ? fmt::format("for the attribute, write `{}`", word) : "");
  }
  return grammar_.name(*this, span, std::move(name));
}

void Parser::Steps(std::size_t begin, Expr& path) {
  bool null_safe = false;
  std::size_t steps = 0;
  for (;; ++steps) {
    const std::size_t step_begin = Next();
    if (grammar_.null_safe_steps && (At("?.") || At("?["))) null_safe = Accept("?");
    if (Accept("[")) {
      path = Node(Kind::kIndex, begin, Operands(std::move(path)));
      AddOperand(path, Enclosed("]"));
    } else if (Accept(".")) {
      const Span word = {Next(), Next() + PeekWord().size()};
      if (!AtName()) FailExpecting("a name after '.'");
      std::string name = ExpectName("a name");
      if (grammar_.methods && word.size() > 0 && At("(")) {
        path = Call(word, Operands(std::move(path)));
        continue;
      }
      path = NamedNode(Kind::kMember, begin, std::move(name), Operands(std::move(path)));
    } else {
      break;
    }
    path.focus = {step_begin, end()};
  }
  if (null_safe) MakeNullSafe(path, steps);
}

Expr Parser::Enclosed(std::string_view closer) {
  const std::string_view outer = std::exchange(closer_, closer);
  Expr inner = Expression();
  closer_ = outer;
  Expect(closer);
  return inner;
}

void Parser::Items(std::string_view closer, Expr& node) {
  const std::string_view outer = std::exchange(closer_, closer);
  if (!At(closer)) {
    do {
      if (node.kind == Kind::kMap) {
        const std::size_t begin = Next();
        std::optional<std::string> key = AcceptString();
        AddOperand(node, Literal(begin, key ? *std::move(key) : ExpectName("a key")));
        Expect(":");
      }
      AddOperand(node, Expression());
    } while (Accept(","));
  }
  closer_ = outer;
  if (!Accept(closer)) FailExpecting(fmt::format("',' or '{}'", closer));
  node.span.end = end();
}

Expr Parser::MapLiteral(std::size_t begin) {
  Expr map = Node(Kind::kMap, begin);
  Items("}", map);
  return map;
}

Expr Parser::CallOn(Expr subject) {
  const std::size_t begin = Next();
  ExpectWord("the name of a function");
  return Call({begin, end()}, Operands(std::move(subject)));
}

Expr Parser::Call(Span name, std::vector<Expr> arguments) {
  const std::size_t begin = arguments.empty() ? name.begin : arguments[0].span.begin;
  Expr call =
      NamedNode(Kind::kCall, begin, std::string(name.In(source()->text)), std::move(arguments));
  call.focus = name;
  if (Accept("(")) Items(")", call);
  if (grammar_.special_form) grammar_.special_form(call);
  return call;
}

Expr Parser::AttributeOrVariable(std::size_t begin, std::string name) const {
  Expr node = NamedNode(in_query_ ? Kind::kAttribute : Kind::kName, begin, std::move(name));
  node.or_variable = in_query_;
  return node;
}

}  // namespace vaultq::syntax
