// The expresso dialect, whose every source is one expression.
#include <fmt/core.h>

#include "parser/dialects/front_ends.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax {
namespace {

using enum BinaryOp;
using enum Operator::Form;

constexpr Operator kPrefix[] = {{"-", 8, kNegate}, {"!", 8, kNot}};
constexpr Operator kInfix[] = {
    {"*", 7, kArithmetic, kTypedMultiply},
    {"/", 7, kArithmetic, kTypedDivide},
    {"%", 7, kArithmetic, kTypedRemainder},
    {"+", 6, kArithmetic, kTypedAdd},
    {"-", 6, kArithmetic, kTypedSubtract},
    {"<", 5, kCompare, kTypedLess},
    {"<=", 5, kCompare, kTypedLessEqual},
    {">", 5, kCompare, kTypedGreater},
    {">=", 5, kCompare, kTypedGreaterEqual},
    {"==", 4, kCompare, kStrictEqual},
    {"!=", 4, kCompareNot, kStrictEqual},
    {"&&", 3, kAnd},
    {"||", 2, kOr},
    {.token = "??", .level = 1, .form = kCoalesce, .groups_right = true},
    {.token = "?", .level = 1, .form = kConditional, .groups_right = true},
};
constexpr StrictFunction kFunctions[] = {{"abs"},
                                         {"round"},
                                         {"trim"},
                                         {"concat"},
                                         {"split"},
                                         {"replace"},
                                         {"startsWith"},
                                         {"endsWith"},
                                         {"contains"},
                                         {"length"},
                                         {"first"},
                                         {"last"},
                                         {"reverse"},
                                         {"sort"},
                                         {"join"},
                                         {"substring"},
                                         {"charAt"},
                                         {"indexOf"},
                                         {"ceil"},
                                         {"floor"},
                                         {"sqrt"},
                                         {"exp"},
                                         {"log"},
                                         {"log10"},
                                         {"pow"},
                                         {"min"},
                                         {"max"},
                                         {"sum"},
                                         {"avg"},
                                         {"size"},
                                         {"subList"},
                                         {"toString"},
                                         {"toNumber"},
                                         {"parseDate"},
                                         {"addDays"},
                                         {"addMonths"},
                                         {"addYears"},
                                         {"daysBetween"},
                                         {"year"},
                                         {"month"},
                                         {"formatDate"},
                                         {"dayOfMonth", "day"},
                                         {"upperCase", "upper"},
                                         {"lowerCase", "lower"}};
constexpr Advice kAdvice[] = {
    {"=", "compare with '=='"},
    {"and", "write '&&'"},
    {"or", "write '||'"},
};

std::optional<Expr> Operand(Parser& parser) {
  const std::size_t begin = parser.Next();
  if (!parser.Accept("$")) return std::nullopt;
  const std::string_view rest = parser.Unread();
  std::size_t digits = 0;
  while (digits < rest.size() && IsAsciiDigit(rest[digits])) ++digits;
  const std::string_view name = parser.Take(digits + parser.NameSize(rest.substr(digits)));
  if (name.empty()) parser.FailExpecting("the name of a variable");
  return parser.AttributeOrVariable(begin, std::string(name));
}

// A query may leave out the `$`, so that `select name` reads the same in every dialect.
Expr BareName(Parser& parser, Span span, std::string name) {
  if (!parser.in_query()) {
    parser.Fail(span, fmt::format("expected '(' after the function '{}'", name),
                fmt::format("for the variable, write ${}", name));
  }
  return parser.AttributeOrVariable(span.begin, std::move(name));
}

Expr Negate(Parser& parser, std::size_t begin, Expr operand) {
  return parser.Binary(
      kTypedSubtract, parser.Literal(begin, 0),
      parser.Node(Kind::kCoalesce, begin, Operands(std::move(operand), parser.Literal(begin, 0))));
}

constexpr Grammar kExpresso = {
    .tokens = {.bare_point = true, .escapes = "n\nt\tr\r", .any_escape = true, .advice = kAdvice},
    .prefix = kPrefix,
    .infix = kInfix,
    .functions = kFunctions,
    .truth = Truth::kNonNull,
    .boolean_logic = true,
    .access = Access::kStrict,
    .methods = false,
    .checks_calls_late = true,
    .operand = Operand,
    .name = BareName,
    .negate = Negate,
};

}  // namespace

const Grammar& ExpressoGrammar() { return kExpresso; }

Expr ReadExpressoTemplate(Parser& parser) {
  Expr text = parser.Print(TextStyle::kBracketedNull, parser.Expression());
  parser.ExpectEnd("an operator or the end");
  return text;
}

}  // namespace vaultq::syntax
