// The expressions of the twig dialect.
#include "parser/dialects/front_ends.h"

namespace vaultq::syntax {
namespace {

using enum BinaryOp;
using enum Operator::Form;

constexpr Operator kPrefix[] = {{"-", 11, kNegate}, {"not", 9, kNot}};
constexpr Operator kInfix[] = {
    {"*", 10, kArithmetic, kDecimalMultiply},
    {"**", 10, kArithmetic, kRoundedMultiply},
    {"/", 10, kArithmetic, kDecimalDivide},
    {"//", 10, kArithmetic, kRoundedDivide},
    {"%", 10, kArithmetic, kDecimalRemainder},
    {"+", 8, kArithmetic, kDecimalAdd},
    {"-", 8, kArithmetic, kDecimalSubtract},
    {"~", 7, kArithmetic, kBracketedJoin},
    {"<", 6, kCompare, kCoercedLess},
    {"<=", 6, kCompare, kCoercedLessEqual},
    {">", 6, kCompare, kCoercedGreater},
    {">=", 6, kCompare, kCoercedGreaterEqual},
    {"in", 6, kCompare, kCoercedIn},
    {"==", 5, kCompare, kCoercedEqual},
    {"!=", 5, kCompareNot, kCoercedEqual},
    {"and", 4, kAnd},
    {"or", 4, kOr},
    {"|", 3, kPipe},
    {"is", 2, kTest},
    {.token = "?", .level = 1, .form = kConditional, .groups_right = true},
    {.token = "?:", .level = 1, .form = kElvis, .groups_right = true},
};
constexpr std::string_view kReserved[] = {
    "set",    "global",   "if",        "elseif",    "else",   "endif", "for",
    "endfor", "true",     "false",     "empty",     "return", "in",    "as",
    "do",     "verbatim", "filter",    "endfilter", "null",   "is",    "not",
    "with",   "require",  "returning", "and",       "or"};
constexpr StrictFunction kFunctions[] = {{"abs"},        {"round"},
                                         {"trim"},       {"concat"},
                                         {"split"},      {"replace"},
                                         {"startsWith"}, {"endsWith"},
                                         {"contains"},   {"length"},
                                         {"first"},      {"last"},
                                         {"reverse"},    {"sort"},
                                         {"join"},       {"number"},
                                         {"even"},       {"odd"},
                                         {"lower"},      {"upper"},
                                         {"capitalize"}, {"title"},
                                         {"keys"},       {"size"},
                                         {"slice"},      {"concatenate", "concat"}};
constexpr Advice kAdvice[] = {
    {"=", "compare with '=='"},
    {"&&", "write 'and'"},
    {"!", "write 'not'"},
    {"not", "for 'a not in b', write not (a in b)"},
};

std::optional<Expr> Operand(Parser& parser) {
  const std::size_t begin = parser.Next();
  return parser.Accept("{") ? std::optional(parser.MapLiteral(begin)) : std::nullopt;
}

Expr Variable(Parser& parser, Span span, std::string name) {
  return parser.AttributeOrVariable(span.begin, std::move(name));
}

// Not kDecimalSubtract, which would round.
Expr Negate(Parser& parser, std::size_t begin, Expr operand) {
  return parser.Binary(
      kTypedSubtract, parser.Literal(begin, 0),
      parser.NamedNode(Kind::kCall, begin, "toNumber/strict", Operands(std::move(operand))));
}

bool Test(Parser& parser, Expr& subject) {
  const std::size_t begin = parser.Next();
  if (!parser.Accept("defined")) return false;
  subject = parser.Node(Kind::kDefined, begin, Operands(std::move(subject)));
  return true;
}

void SpecialForm(Expr& call) {
  if (call.name != "defined" || call.operands.size() != 1) return;
  call.kind = Kind::kDefined;
  call.name.clear();
}

bool Closes(Parser& parser, std::string_view /*token*/) {
  return parser.At("%}") || parser.At("-%}") || parser.At("-}}");
}

constexpr Grammar kTwig = {
    .tokens = {.escapes = "n\nt\tr\rb\bf\f\\\\''\"\"", .advice = kAdvice},
    .prefix = kPrefix,
    .infix = kInfix,
    .reserved = kReserved,
    .functions = kFunctions,
    .truth = Truth::kNonEmpty,
    .boolean_logic = true,
    .access = Access::kByText,
    .checks_calls_late = true,
    .operand = Operand,
    .name = Variable,
    .negate = Negate,
    .test = Test,
    .special_form = SpecialForm,
    .closes = Closes,
};

}  // namespace

const Grammar& TwigGrammar() { return kTwig; }

}  // namespace vaultq::syntax
