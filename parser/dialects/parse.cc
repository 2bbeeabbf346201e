#include "parser/dialects/parse.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "parser/diagnostics.h"
#include "parser/dialects/front_ends.h"

namespace vaultq {
namespace {

using syntax::Expr;
using syntax::Parser;

using QueryPtr = std::shared_ptr<const syntax::Query>;

// In the order of Dialect.
constexpr std::array<std::string_view, 8> kNames = {
    "vaultq", "silverbullet-0.7", "twig", "expresso", "expressionish", "dataview", "tasks", "base"};

// Each reader takes the whole of the parser's text.
struct FrontEnd {
  Dialect dialect;
  const syntax::Grammar& (*grammar)();
  Expr (*read_template)(Parser&) = nullptr;
  QueryPtr (*read_query)(Parser&) = [](Parser& parser) { return parser.QueryUpTo({}); };
  Expr (*read_expression)(Parser&) = [](Parser& parser) {
    Expr expr = parser.Expression();
    parser.ExpectEnd("an operator or the end");
    return expr;
  };
  Dialect of_queries = dialect;    // And of expressions.
  Dialect of_templates = dialect;  // Those that its text runs.
};

constexpr FrontEnd kFrontEnds[] = {
    {Dialect::kVaultq, syntax::VaultqGrammar, syntax::ReadVaultqTemplate},
    {Dialect::kSilverBullet07, syntax::SilverBullet07Grammar, syntax::ReadVaultqTemplate},
    {Dialect::kTwig, syntax::TwigGrammar, syntax::ReadTwigTemplate},
    {.dialect = Dialect::kExpresso,
     .grammar = syntax::ExpressoGrammar,
     .read_template = syntax::ReadExpressoTemplate,
     .of_templates = Dialect::kVaultq},
    {.dialect = Dialect::kExpressionish,
     .grammar = syntax::VaultqGrammar,
     .read_template = syntax::ReadExpressionishTemplate,
     .of_queries = Dialect::kVaultq},
    {.dialect = Dialect::kDataview,
     .grammar = syntax::DataviewGrammar,
     .read_query = syntax::ReadDataviewQuery,
     .read_expression = syntax::ReadDataviewExpression},
    {Dialect::kBase, syntax::BaseGrammar},
    {.dialect = Dialect::kTasks,
     .grammar = syntax::VaultqGrammar,
     .read_query = syntax::ReadTasksQuery,
     .read_expression = syntax::RefuseTasksExpression},
};

const FrontEnd& FrontEndOf(Dialect dialect) {
  const auto* found = std::ranges::find(kFrontEnds, dialect, &FrontEnd::dialect);
  if (found == std::end(kFrontEnds)) throw Failure(Code::kInvalidArgument, "no such dialect");
  return *found;
}

template <typename Read>
auto Parse(std::string_view text, ParseOptions options, Dialect dialect, Read read)
    -> Result<decltype(read(std::declval<Parser&>()))> {
  options.dialect = dialect;
  try {
    Parser parser(text, options, FrontEndOf(dialect).grammar());
    return read(parser);
  } catch (const Failure& failure) {
    return failure.diagnostic();
  }
}

}  // namespace

std::span<const std::string_view> DialectNames() { return kNames; }

std::optional<Dialect> DialectNamed(std::string_view name) {
  const auto* found = std::ranges::find(kNames, name);
  if (found == kNames.end()) return std::nullopt;
  return static_cast<Dialect>(found - kNames.begin());
}

Dialect TemplateDialect(Dialect dialect) { return FrontEndOf(dialect).of_templates; }

Result<std::shared_ptr<const syntax::Query>> ParseQuery(std::string_view text,
                                                        const ParseOptions& options) {
  const FrontEnd& front_end = FrontEndOf(FrontEndOf(options.dialect).of_queries);
  return Parse(text, options, front_end.dialect, front_end.read_query);
}

Result<syntax::Program> ParseExpression(std::string_view text, const ParseOptions& options) {
  const FrontEnd& front_end = FrontEndOf(FrontEndOf(options.dialect).of_queries);
  return Parse(text, options, front_end.dialect, [&](Parser& parser) {
    return syntax::Program{parser.source(), front_end.read_expression(parser)};
  });
}

Result<syntax::Program> ParseTemplate(std::string_view text, const ParseOptions& options) {
  const FrontEnd& front_end = FrontEndOf(options.dialect);
  if (front_end.read_template == nullptr) {
    return Diagnostic{.code = Code::kInvalidArgument,
                      .message = fmt::format("the dialect {} has no templates",
                                             kNames.at(static_cast<std::size_t>(options.dialect)))};
  }
  return Parse(text, options, options.dialect, [&](Parser& parser) {
    return syntax::Program{parser.source(), front_end.read_template(parser)};
  });
}

}  // namespace vaultq
