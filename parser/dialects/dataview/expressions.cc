// Operators and steps. What they apply to is in operands.cc.
#include "parser/dialects/dataview/expressions.h"

#include <algorithm>

#include "parser/dialects/dataview/literals.h"
#include "parser/dialects/front_ends.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax {
namespace dataview {
namespace {

struct Infix {
  std::string_view token;
  int level;  // A higher one binds tighter. Below them all are `and` and `or`.
  BinaryOp op;
};

// A token comes before any that it starts with.
constexpr Infix kInfixes[] = {
    {"!=", 1, BinaryOp::kEqual},        {"=", 1, BinaryOp::kEqual},
    {"<=", 1, BinaryOp::kLessEqual},    {"<", 1, BinaryOp::kLess},
    {">=", 1, BinaryOp::kGreaterEqual}, {">", 1, BinaryOp::kGreater},
    {"+", 2, BinaryOp::kAdd},           {"-", 2, BinaryOp::kSubtract},
    {"*", 3, BinaryOp::kMultiply},      {"/", 3, BinaryOp::kDivide},
    {"%", 3, BinaryOp::kRemainder},
};

constexpr Advice kAdvice[] = {
    {"==", "compare with ="},
    {"=>", "put a lambda's parameters in parentheses: (x) => x"},
    {"<>", "compare with !="},
    {"&&", "write AND"},
    {"||", "write OR"},
    {"'", "put a string in double quotes"},
    {"“", "put a string in straight quotes: \"text\""},
    {"#", "outside FROM a tag is a string: contains(file.tags, \"#tag\")"},
    {"{{", "this is a template's placeholder, which must be filled in first"},
    {"<%", "this is a template's placeholder, which must be filled in first"},
    {"//", "a comment may stand only before or after a whole clause"},
};

const Infix* InfixAt(std::string_view text) {
  const auto starts = [text](std::string_view token) { return text.starts_with(token); };
  if (std::ranges::any_of(kAdvice, starts, &Advice::token)) return nullptr;
  const Infix* found = std::ranges::find_if(kInfixes, starts, &Infix::token);
  return found == std::end(kInfixes) ? nullptr : found;
}

bool IsKeyword(std::string_view word, std::string_view keyword) {
  const auto lower = [](char c) { return IsAsciiLetter(c) ? c | 0x20 : c; };
  return std::ranges::equal(word, keyword, {}, lower);
}

}  // namespace

std::string_view ExpressionReader::PeekIdentifier() {
  return in_.Ahead().substr(0, IdentifierSize(in_.Ahead()));
}

bool ExpressionReader::AtKeyword(std::string_view keyword) {
  return IsKeyword(PeekIdentifier(), keyword);
}

bool ExpressionReader::AcceptKeyword(std::string_view keyword) {
  if (!AtKeyword(keyword)) return false;
  in_.MoveTo(in_.Next() + keyword.size());
  return true;
}

std::optional<Kind> ExpressionReader::AcceptConnective() {
  // A minus sign may follow at once, though elsewhere it would be a part of the word.
  const auto accept = [this](std::string_view keyword) {
    const std::string_view word = PeekIdentifier();
    if (!IsKeyword(word.substr(0, word.find('-')), keyword)) return false;
    in_.MoveTo(in_.Next() + keyword.size());
    return true;
  };
  if (accept("and") || (!in_.At("&&") && in_.Accept("&"))) return Kind::kAnd;
  if (accept("or") || (!in_.At("||") && in_.Accept("|"))) return Kind::kOr;
  return std::nullopt;
}

void ExpressionReader::Connect(Kind connective, Expr& left, Expr right) const {
  if (left.kind != connective) left = in_.Around(connective, std::move(left));
  in_.AddOperand(left, std::move(right));
}

std::optional<std::string> ExpressionReader::AcceptString() {
  std::optional<std::string> text = Accept(TakeString);
  if (!text && in_.At("\"")) {
    in_.Fail({in_.Next(), in_.source()->text.size()}, "this quote is never closed",
             "end it with \"");
  }
  return text;
}

std::string ExpressionReader::ExpectLabel(std::string_view expected) {
  if (std::optional<std::string> text = AcceptString()) return *std::move(text);
  const std::string_view word = PeekIdentifier();
  if (word.empty()) in_.FailExpecting(expected);
  in_.MoveTo(in_.Next() + word.size());
  return std::string(word);
}

void ExpressionReader::RefuseJavaScript() {
  for (const std::string_view start :
       {"dataviewjs", "```dataviewjs", "$=", "dv.", "const", "let"}) {
    const std::string_view text = in_.Ahead();
    if (!text.starts_with(start)) continue;
    const bool may_be_field = start == "dv." || start == "const" || start == "let";
    if (may_be_field && text.find("dv.") == std::string_view::npos) continue;
    if (may_be_field && text.find('(') == std::string_view::npos) continue;
    in_.Fail({in_.Next(), in_.Next() + start.size()},
             "dataviewjs is JavaScript, which vaultq does not run",
             "write a query that starts with TABLE, LIST, TASK or CALENDAR");
  }
}

Expr ExpressionReader::Expression() {
  const Builder::Nesting nesting(in_);
  Expr left = Operation(0);
  while (const std::optional<Kind> connective = AcceptConnective()) {
    Connect(*connective, left, Operation(0));
  }
  return left;
}

Expr ExpressionReader::Operation(int level) {
  Expr left = Negation();
  for (const Infix* infix; (infix = InfixAt(in_.Ahead())) != nullptr && infix->level > level;) {
    const Span token = {in_.Next(), in_.Next() + infix->token.size()};
    in_.MoveTo(token.end);
    Expr right = Operation(infix->level);
    left = in_.Binary(infix->op, std::move(left), std::move(right));
    left.focus = token;
    if (infix->token == "!=") left = in_.Around(Kind::kNot, std::move(left));
  }
  return left;
}

Expr ExpressionReader::Negation() {
  const std::size_t begin = in_.Next();
  if (std::string_view rest = in_.Ahead(); !TakeLink(rest) && in_.Accept("!")) {
    const Builder::Nesting nesting(in_);
    return in_.Node(Kind::kNot, begin, Operands(Negation()));
  }
  Expr path = Atom();
  Steps(path);
  return path;
}

void ExpressionReader::Steps(Expr& path) {
  for (std::string_view rest; !(rest = in_.Unread()).empty();) {
    if (Take(rest, ".")) {
      in_.Take(1);
      const std::size_t size = IdentifierSize(rest);
      if (size == 0) in_.FailExpecting("a name just after the dot", "or write x[\"any name\"]");
      std::string name(in_.Take(size));
      path = in_.Around(Kind::kMember, std::move(path));
      path.name = std::move(name);
      path.focus = {in_.end() - size, in_.end()};
    } else if (Take(rest, "[")) {
      in_.Take(1);
      Expr key = Expression();
      in_.Expect("]");
      path = in_.Around(Kind::kIndex, std::move(path));
      in_.AddOperand(path, std::move(key));
    } else if (Take(rest, "(")) {
      in_.Take(1);
      path = in_.Around(Kind::kApply, std::move(path));
      Items(")", path);
    } else {
      break;
    }
  }
}

}  // namespace dataview

const Grammar& DataviewGrammar() {
  static constexpr Grammar kGrammar = {.tokens = {.wide_names = true, .advice = dataview::kAdvice}};
  return kGrammar;
}

Expr ReadDataviewExpression(Parser& parser) {
  dataview::ExpressionReader reader(parser);
  reader.RefuseJavaScript();
  parser.Accept("=");
  Expr expr = reader.Expression();
  parser.ExpectEnd("an operator or the end");
  return expr;
}

}  // namespace vaultq::syntax
