// libFuzzer's entry point for the languages: parses the input, and evaluates whatever parses.
// VAULTQ_FUZZ_TARGET names a dialect, or is "templates" for those of the default one.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "engine/dialects/list.h"
#include "engine/language/evaluator.h"
#include "parser/diagnostics.h"
#include "parser/dialects/parse.h"
#include "parser/text/unicode.h"

namespace vaultq::fuzz {
namespace {

// Small enough for short inputs to pass them.
constexpr Limits kLimits = {
    .syntax_depth = 32, .template_depth = 4, .regex_bytes = 64 << 10, .value_bytes = 16 << 10};

void Require(bool holds, const char* invariant) {
  if (holds) return;
  std::fprintf(stderr, "broken invariant: %s\n", invariant);
  std::abort();
}

void CheckError(const Diagnostic& error) {
  Require(error.code != Code::kInternal, "no error is internal");
  // Twig's `return` fails with whatever text it is given.
  Require(error.code == Code::kEvaluation || !error.message.empty(), "an error names its cause");
  Require(IsValidUtf8(Format(error)), "an error is UTF-8");
}

void CheckSpans(const syntax::Expr& expr, const syntax::Source& source) {
  Require(expr.span.begin <= expr.span.end && expr.span.end <= source.text.size(),
          "spans are in range");
  for (const syntax::Expr& operand : expr.operands) CheckSpans(operand, source);
}

class EmptyNotes final : public engine::Notes {
 public:
  using QueryPtr = std::shared_ptr<const syntax::Query>;

  Value RunQuery(const QueryPtr& query, const engine::Scope&) override {
    return query->render ? Value("") : Value(List());
  }
  std::size_t CountQuery(const QueryPtr&, const engine::Scope&) override { return 0; }
  RowPtr LookUpPage(std::string_view) override { return nullptr; }
  std::string ReadPage(std::string_view) override {
    throw Failure(Code::kNotFound, "no such page");
  }
  bool PageExists(std::string_view) override { return false; }
  bool Search(std::string_view, std::string_view) override { return false; }
};

void Evaluate(const syntax::Program& program, bool in_query) {
  static const Map kNames = {{"n", 3},
                             {"s", "Café au lait"},
                             {"d", "2025-03-14"},
                             {"l", List{1, "b", Value(), List{2.5}}},
                             {"m", Map{{"k", true}, {"rows", List{Map{{"a", 1}}, Map{{"b", 2}}}}}}};
  CheckSpans(program.root, *program.source);
  EmptyNotes notes;
  const engine::FunctionLibrary functions(engine::MeaningOf);
  const ValueRow row(kNames);
  int checks_left = 20;  // Loops within loops may rightly take for ever.
  const auto check_cancelled = [&] {
    if (--checks_left < 0) throw Failure(Code::kCancelled, "cancelled");
  };
  try {
    engine::CheckCalls(program, functions);
    engine::Evaluator evaluator({.notes = notes,
                                 .functions = functions,
                                 .limits = kLimits,
                                 .variables = kNames,
                                 .check_cancelled = check_cancelled});
    const Value value = evaluator.Evaluate(
        program.root, {.source = program.source.get(), .row = &row, .in_query = in_query});
    Require(IsValidUtf8(ToJson(value)), "a result is UTF-8");
  } catch (const Failure& failure) {
    CheckError(failure.diagnostic());
  }
}

void Run(const Result<syntax::Program>& parsed) {
  if (!parsed) return CheckError(parsed.error());
  Evaluate(*parsed, false);
}

void Run(const Result<std::shared_ptr<const syntax::Query>>& parsed) {
  if (!parsed) return CheckError(parsed.error());
  const syntax::Query& query = **parsed;
  Require(IsValidUtf8(syntax::Dump(query)), "a tree is UTF-8");
  syntax::ForEachClause(query, [&](const syntax::Expr& expr) {
    Evaluate({query.source, expr}, true);
  });
}

void FuzzLanguage(std::string_view input) {
  const char* variable = std::getenv("VAULTQ_FUZZ_TARGET");
  const std::string_view target = variable ? variable : "vaultq";
  const std::optional<Dialect> dialect =
      target == "templates" ? Dialect::kVaultq : DialectNamed(target);
  if (!dialect) return Require(false, "VAULTQ_FUZZ_TARGET names a target");

  std::vector<Diagnostic> warnings;
  const ParseOptions options = {.dialect = *dialect, .limits = kLimits, .warnings = &warnings};
  if (target != "vaultq") Run(ParseTemplate(input, options));
  if (target != "templates") Run(ParseExpression(input, options));
  if (target != "templates" && dialect != Dialect::kExpressionish) Run(ParseQuery(input, options));
  for (const Diagnostic& warning : warnings) CheckError(warning);
}

}  // namespace
}  // namespace vaultq::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  vaultq::fuzz::FuzzLanguage({reinterpret_cast<const char*>(data), size});
  return 0;
}
