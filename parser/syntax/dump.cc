// Syntax trees as compact text.
#include <algorithm>
#include <array>

#include "parser/syntax/tree.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax {
namespace {

using Kind = Expr::Kind;

// Each list is in the order of its enumeration.
constexpr std::array kOperators = {"+",         "-",          "*",         "/",          "%",
                                   "~",         "=",          "==",        "=~",         "in",
                                   "<",         "<=",         ">",         ">=",         "decimal+",
                                   "decimal-",  "decimal*",   "decimal/",  "decimal%",   "rounded*",
                                   "rounded/",  "bracketed~", "coerced=",  "coerced-in", "coerced<",
                                   "coerced<=", "coerced>",   "coerced>=", "typed+",     "typed-",
                                   "typed*",    "typed/",     "typed%",    "typed<",     "typed<=",
                                   "typed>",    "typed>="};
static_assert(kOperators.size() == static_cast<std::size_t>(BinaryOp::kTypedGreaterEqual) + 1);
constexpr std::array kTruths = {"", ":non-empty", ":non-null", ":present", ":non-empty-list"};
constexpr std::array kAccesses = {"", ":by-text", ":strict", ":null-safe"};
constexpr std::array kStyles = {"", ":bracketed", ":bracketed-null", ":json"};

template <typename Names, typename Enum>
std::string NameOf(const Names& names, Enum value) {
  return names.at(static_cast<std::size_t>(value));
}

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
  const std::string truth = NameOf(kTruths, expr.truth);
  const std::string access = NameOf(kAccesses, expr.access);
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
      return "not" + truth;
    case Kind::kIsTrue:
      return "true?" + truth;
    case Kind::kAnd:
      return "and" + truth;
    case Kind::kOr:
      return "or" + truth;
    case Kind::kCoalesce:
      return "??";
    case Kind::kBinary:
      return NameOf(kOperators, expr.op);
    case Kind::kConditional:
      return "if" + truth;
    case Kind::kCall:
      return "call " + expr.name;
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
      return "print" + NameOf(kStyles, expr.style);
    case Kind::kSequence:
      return "text";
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

void AppendNamed(std::string_view clause, const std::vector<Named>& items, std::string& out) {
  for (const Named& item : items) {
    out.append(clause).append(Dump(item.expr));
    const bool implied = item.expr.kind == Kind::kAttribute && item.expr.name == item.name;
    if (!implied) out += " as " + Name(item.name);
  }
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
  AppendNamed(" flatten ", query.flatten, out);
  for (const Expr& condition : query.where) out += " where " + Dump(condition);
  AppendNamed(" group ", query.group_by, out);
  for (const Expr& condition : query.having) out += " having " + Dump(condition);
  for (const OrderKey& key : query.order_by) {
    out += " order " + Dump(key.expr) + (key.descending ? " desc" : "");
  }
  AppendNamed(" select ", query.select, out);
  if (query.limit) out += " limit " + Dump(*query.limit);
  if (query.offset) out += " offset " + Dump(*query.offset);
  if (query.render) {
    out += (query.render->each ? " render [[" : " render all [[") + query.render->page + "]]";
  }
  return out;
}

}  // namespace vaultq::syntax
