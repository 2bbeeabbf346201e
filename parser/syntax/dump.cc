// Syntax trees as compact text.
#include <algorithm>
#include <array>

#include "parser/syntax/tree.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax {
namespace {

using Kind = Expr::Kind;

// In the order of BinaryOp.
constexpr std::array kOperators = {"+", "-",  "*",  "/",  "%", "**", "//", "~",
                                   "=", "==", "=~", "in", "<", "<=", ">",  ">="};
static_assert(kOperators.size() == static_cast<std::size_t>(BinaryOp::kGreaterEqual) + 1);

// In the order of Step::Kind.
constexpr std::array kSteps = {" where ", " flatten ", " group ", " order ", " select ", " "};

// Quoted unless it can be taken for nothing else.
std::string Name(const std::string& name) {
  const bool plain = !name.empty() && IsAsciiLetter(name[0]) && name != "true" && name != "false" &&
                     name != "null" && name != "Infinity" &&
                     std::all_of(name.begin(), name.end(), [](char c) {
                       return IsAsciiLetter(c) || IsAsciiDigit(c) || c == '_' || c == '-';
                     });
  return plain ? name : '`' + ToJson(name);
}

std::string Literal(const Value& value) {
  if (value.is_regex()) return "regex" + ToJson(value);
  return value.is_number() ? ToText(value) : ToJson(value);
}

// All of a node but its operands.
std::string Head(const Expr& expr) {
  const std::string access = expr.null_safe ? ":null-safe" : "";
  switch (expr.kind) {
    case Kind::kLiteral:
      return Literal(expr.value);
    case Kind::kList:
      return "list";
    case Kind::kMap:
      return "map";
    case Kind::kCurrent:
      return ".";
    case Kind::kOuter:
      return "@outer";
    case Kind::kAttribute:
      return (expr.or_variable ? "$" : "") + Name(expr.name);
    case Kind::kVariable:
      return '@' + Name(expr.name);
    case Kind::kMember:
      return '.' + Name(expr.name) + access;
    case Kind::kIndex:
      return "[]" + access;
    case Kind::kNegate:
      return "negate";
    case Kind::kNot:
      return "not";
    case Kind::kIsTrue:
      return "true?";
    case Kind::kAnd:
      return "and";
    case Kind::kOr:
      return "or";
    case Kind::kElvis:
      return "?:";
    case Kind::kCoalesce:
      return "??";
    case Kind::kBinary:
      return kOperators.at(static_cast<std::size_t>(expr.op));
    case Kind::kConditional:
      return "if";
    case Kind::kCall:
      return "call " + expr.name;
    case Kind::kLambda:
      return "lambda " + ToJson(expr.value);
    case Kind::kParameter:
      return "parameter " + Name(expr.name);
    case Kind::kApply:
      return "apply";
    case Kind::kQuery:
      return '{' + Dump(*expr.query) + '}';
    case Kind::kPageText:
      return "[[" + expr.name + "]]";
    case Kind::kDefined:
      return "defined?";
    case Kind::kName:
      return '%' + Name(expr.name) + access;
    case Kind::kNameOrCall:
      return "name-or-call " + expr.name;
    case Kind::kPrint:
      return "print";
    case Kind::kSequence:
      return "text";
    case Kind::kIf:
      return "#if";
    case Kind::kEach:
      return expr.name.empty() ? "each" : "each @" + Name(expr.name);
    case Kind::kLet:
      return "let @" + Name(expr.name);
    case Kind::kFor:
      return "for " + (expr.value.is_text() ? expr.value.text() + ',' : "") + expr.name;
    case Kind::kAssign:
      return "assign " + expr.name;
    case Kind::kKeep:
      return "keep " + expr.name;
    case Kind::kScope:
      return "scope";
    case Kind::kFail:
      return "fail";
  }
  return {};
}

void AppendTerm(Step::Kind step, const Term& term, std::string& out) {
  out += kSteps.at(static_cast<std::size_t>(step));
  if (step == Step::Kind::kLimit) out += term.name + ' ';
  out += Dump(term.expr);
  const bool is_named =
      step != Step::Kind::kFilter && step != Step::Kind::kSort && step != Step::Kind::kLimit;
  const bool implied = term.expr.kind == Kind::kAttribute && term.expr.name == term.name;
  if (is_named && !implied) out += " as " + Name(term.name);
  if (term.descending) out += " desc";
}

}  // namespace

std::string Dump(const Expr& expr) {
  const bool takes_operands = !expr.operands.empty() || expr.kind == Kind::kList ||
                              expr.kind == Kind::kMap || expr.kind == Kind::kCall ||
                              expr.kind == Kind::kSequence;
  if (!takes_operands) return Head(expr);
  std::string out = '(' + Head(expr);
  for (const Expr& operand : expr.operands) out.append(" ").append(Dump(operand));
  return out + ')';
}

std::string Dump(const Query& query) {
  std::string out = Name(query.from);
  for (const Step& step : query.steps) {
    for (const Term& term : step.terms) AppendTerm(step.kind, term, out);
  }
  if (query.render) {
    out += (query.render->each ? " render [[" : " render all [[") + query.render->page + "]]";
  }
  return out;
}

}  // namespace vaultq::syntax
