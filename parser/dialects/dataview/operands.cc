// Literals, names, calls and lambdas.
#include <fmt/core.h>

#include <algorithm>

#include "parser/diagnostics.h"
#include "parser/dialects/dataview/expressions.h"
#include "parser/dialects/dataview/literals.h"
#include "parser/dialects/dataview/lowering.h"

namespace vaultq::syntax::dataview {
namespace {

constexpr std::string_view kReserved[] = {"from", "where", "limit", "group", "flatten"};

// Whether the date exists is left to the meaning, which has the calendar.
std::optional<std::string_view> TakeBareDate(std::string_view& text) {
  constexpr std::string_view kMonth = "0000-00";
  const bool is_numeric = HasForm(text.substr(0, kMonth.size()), kMonth);
  const std::string_view date = text.substr(
      0, is_numeric ? text.find_first_not_of("0123456789-+:.TZ") : IdentifierSize(text));
  if (!is_numeric && FindShorthand(date) == nullptr) return std::nullopt;
  text.remove_prefix(date.size());
  return date;
}

}  // namespace

Expr ExpressionReader::Atom() {
  const std::size_t begin = in_.Next();
  if (auto link = Accept(TakeLink)) return in_.Literal(begin, Value(*std::move(link)));
  if (const auto number = Accept(TakeNumber)) return in_.Literal(begin, *number);
  if (auto text = AcceptString()) return in_.Literal(begin, *std::move(text));
  if (auto parameters = AcceptParameters()) return Lambda(begin, *std::move(parameters));
  if (in_.Accept("(")) {
    Expr inner = Expression();
    in_.Expect(")");
    inner.span = {begin, in_.end()};
    return inner;
  }
  if (in_.Accept("[")) {
    Expr list = in_.Node(Kind::kList, begin);
    Items("]", list);
    return list;
  }
  if (!in_.At("{{") && in_.Accept("{")) return Object(begin);
  return Word();
}

Expr ExpressionReader::Word() {
  const std::size_t begin = in_.Next();
  const std::string_view word = PeekIdentifier();
  if (word.empty()) {
    in_.FailExpecting("an expression", in_.At("-") ? "there is no unary minus: write 0 - x" : "");
  }
  if (std::ranges::any_of(kReserved, [this](auto keyword) { return AtKeyword(keyword); })) {
    in_.FailExpecting("an expression", fmt::format("a field of that name is row.{}", word));
  }
  in_.MoveTo(begin + word.size());
  if (const auto boolean = Wholly(TakeBoolean, word)) return in_.Literal(begin, *boolean);
  if (word == "null") return in_.Literal(begin, Value());

  const std::string_view next = in_.Unread().substr(0, 1);
  if (word == "row" && (next == "." || next == "[")) return RowEntry(begin);
  if (next != "(") return Name(begin, std::string(word));
  in_.Take(1);
  if (std::optional<Expr> literal = BareArgument(begin, word)) return *std::move(literal);
  Expr call = in_.NamedNode(Kind::kCall, begin, std::string(word));
  call.focus = {begin, begin + word.size()};
  Items(")", call);
  return call;
}

// The rest of date(2024-03-14), date(today) or dur(3 days).
std::optional<Expr> ExpressionReader::BareArgument(std::size_t begin, std::string_view function) {
  std::string_view rest = in_.Ahead();
  const auto duration = function == "dur" ? TakeDuration(rest) : std::nullopt;
  const auto date = function == "date" ? TakeBareDate(rest) : std::nullopt;
  rest = SkipSpace(rest);
  if (!(duration || date) || !Take(rest, ")")) return std::nullopt;
  MoveTo(rest);
  if (duration) return in_.Literal(begin, Value(*duration));
  return in_.NamedNode(Kind::kCall, begin, std::string(kDateLiteral),
                       Operands(in_.Literal(begin, date.value_or(""))));
}

// `row` before a step is never a name, not even a parameter's.
Expr ExpressionReader::RowEntry(std::size_t begin) {
  if (in_.Take(1) == ".") {
    const std::size_t size = IdentifierSize(in_.Unread());
    if (size == 0) in_.FailExpecting("a name just after the dot", "or write row[\"any name\"]");
    return Name(begin, std::string(in_.Take(size)));
  }
  Expr key = Expression();
  in_.Expect("]");
  if (key.kind == Kind::kLiteral && key.value.is_text()) return Name(begin, key.value.text());
  Expr parameters = in_.Node(Kind::kMap, begin);
  for (const Value& name : parameters_) {
    in_.AddOperand(parameters, in_.Literal(begin, name));
    in_.AddOperand(parameters, Name(begin, name.text()));
  }
  return in_.NamedNode(Kind::kCall, begin, std::string(kRowEntry),
                       Operands(std::move(key), std::move(parameters)));
}

Expr ExpressionReader::Name(std::size_t begin, std::string name) const {
  Expr field = in_.NamedNode(Kind::kAttribute, begin, name);
  field.or_variable = true;
  if (std::ranges::find(parameters_, Value(name)) == parameters_.end()) return field;
  return in_.NamedNode(Kind::kParameter, begin, std::move(name), Operands(std::move(field)));
}

// `(a, b) =>`
std::optional<List> ExpressionReader::AcceptParameters() {
  std::string_view rest = in_.Ahead();
  const auto take = [&rest](std::string_view token) { return Take(rest = SkipSpace(rest), token); };
  if (!take("(")) return std::nullopt;
  List names;
  while (!take(")")) {
    if (!names.empty() && !take(",")) return std::nullopt;
    rest = SkipSpace(rest);
    const std::string_view name = rest.substr(0, IdentifierSize(rest));
    if (name.empty()) return std::nullopt;
    names.emplace_back(name);
    rest.remove_prefix(name.size());
  }
  if (!take("=>")) return std::nullopt;
  MoveTo(rest);
  return names;
}

Expr ExpressionReader::Lambda(std::size_t begin, List parameters) {
  const std::size_t outer = parameters_.size();
  // Each name is looked for among them, and `row[key]` copies them.
  if (const std::size_t most = in_.limits().syntax_depth; outer + parameters.size() > most) {
    in_.Fail({begin, in_.end()}, LimitPassed("the number of parameters", "syntax_depth", most));
  }
  parameters_.insert(parameters_.end(), parameters.begin(), parameters.end());
  Expr lambda = in_.Node(Kind::kLambda, begin, Operands(Expression()));
  parameters_.resize(outer);
  lambda.value = std::move(parameters);
  return lambda;
}

Expr ExpressionReader::Object(std::size_t begin) {
  Expr object = in_.Node(Kind::kMap, begin);
  while (!in_.Accept("}")) {
    if (!object.operands.empty() && !in_.Accept(",")) in_.FailExpecting("',' or '}'");
    const std::size_t key = in_.Next();
    in_.AddOperand(object, in_.Literal(key, ExpectLabel("a key")));
    in_.Expect(":");
    in_.AddOperand(object, Expression());
  }
  object.span.end = in_.end();
  return object;
}

void ExpressionReader::Items(std::string_view closer, Expr& node) {
  for (bool is_first = true; !in_.Accept(closer); is_first = false) {
    if (!is_first && !in_.Accept(",")) in_.FailExpecting(fmt::format("',' or '{}'", closer));
    in_.AddOperand(node, Expression());
  }
  node.span.end = in_.end();
}

}  // namespace vaultq::syntax::dataview
