#include "parser/parse.h"

#include <array>

#include "parser/diagnostics.h"
#include "parser/dialects/front_ends.h"

namespace vaultq {
namespace {

using syntax::Expr;
using syntax::Parser;

struct FrontEnd {
  std::string_view name;
  const syntax::Grammar& (*grammar)();
  Expr (*read_template)(Parser&);
  Dialect of_queries;    // And of expressions.
  Dialect of_templates;  // Those that its text runs.
};

// In the order of Dialect.
constexpr std::array<FrontEnd, 5> kFrontEnds = {{
    {"vaultq", syntax::VaultqGrammar, syntax::ReadVaultqTemplate, Dialect::kVaultq,
     Dialect::kVaultq},
    {"silverbullet-0.7", syntax::SilverBullet07Grammar, syntax::ReadVaultqTemplate,
     Dialect::kSilverBullet07, Dialect::kSilverBullet07},
    {"twig", syntax::TwigGrammar, syntax::ReadTwigTemplate, Dialect::kTwig, Dialect::kTwig},
    {"expresso", syntax::ExpressoGrammar, syntax::ReadExpressoTemplate, Dialect::kExpresso,
     Dialect::kVaultq},
    {"expressionish", syntax::VaultqGrammar, syntax::ReadExpressionishTemplate, Dialect::kVaultq,
     Dialect::kExpressionish},
}};

const FrontEnd& FrontEndOf(Dialect dialect) {
  return kFrontEnds.at(static_cast<std::size_t>(dialect));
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

std::span<const std::string_view> DialectNames() {
  static constexpr auto kNames = [] {
    std::array<std::string_view, kFrontEnds.size()> names;
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = kFrontEnds[i].name;
    return names;
  }();
  return kNames;
}

std::optional<Dialect> DialectNamed(std::string_view name) {
  for (std::size_t i = 0; i < kFrontEnds.size(); ++i) {
    if (kFrontEnds[i].name == name) return static_cast<Dialect>(i);
  }
  return std::nullopt;
}

Dialect TemplateDialect(Dialect dialect) { return FrontEndOf(dialect).of_templates; }

Result<std::shared_ptr<const syntax::Query>> ParseQuery(std::string_view text,
                                                        const ParseOptions& options) {
  return Parse(text, options, FrontEndOf(options.dialect).of_queries,
               [](Parser& parser) { return parser.QueryUpTo({}); });
}

Result<syntax::Program> ParseExpression(std::string_view text, const ParseOptions& options) {
  return Parse(text, options, FrontEndOf(options.dialect).of_queries, [](Parser& parser) {
    syntax::Program program = {parser.source(), parser.Expression()};
    parser.ExpectEnd("an operator or the end");
    return program;
  });
}

Result<syntax::Program> ParseTemplate(std::string_view text, const ParseOptions& options) {
  return Parse(text, options, options.dialect, [&](Parser& parser) {
    return syntax::Program{parser.source(), FrontEndOf(options.dialect).read_template(parser)};
  });
}

}  // namespace vaultq
