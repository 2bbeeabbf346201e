// libFuzzer's entry point for the dialects that read the vault as another app does. It runs the
// input on samples/obsidian, as an expression and as a query. VAULTQ_FUZZ_TARGET names the dialect.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "parser/text/unicode.h"
#include "vaultq/vault.h"

namespace vaultq::fuzz {
namespace {

// Small enough for short inputs to pass them.
constexpr Limits kLimits = {.yaml_depth = 16,
                            .yaml_alias_nodes = 1000,
                            .syntax_depth = 32,
                            .regex_bytes = 64 << 10,
                            .value_bytes = 256 << 10};

void Require(bool holds, const char* invariant) {
  if (holds) return;
  std::fprintf(stderr, "broken invariant: %s\n", invariant);
  std::abort();
}

void CheckDiagnostic(const Diagnostic& diagnostic) {
  Require(diagnostic.code != Code::kInternal && diagnostic.code != Code::kIndex,
          "no error is internal");
  Require(IsValidUtf8(Format(diagnostic)), "a message is UTF-8");
}

template <typename T>
bool Succeeded(const Result<T>& result) {
  if (!result) CheckDiagnostic(result.error());
  return result.ok();
}

const Vault& Sample() {
  static const Vault kVault = [] {
    Result<Vault> vault = Vault::Open(VAULTQ_SOURCE_DIR "/samples/obsidian",
                                      {.index = ":memory:", .limits = kLimits});
    Require(vault && vault->Refresh(), "the sample vault opens");
    return *std::move(vault);
  }();
  return kVault;
}

// Loops within loops may rightly take for ever.
RunOptions Options(bool pushdown = true) {
  return {.page = "Books/Emma",
          .now = std::chrono::sys_days(std::chrono::year(2025) / 3 / 14),
          .deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2),
          .pushdown = pushdown,
          .on_warning = CheckDiagnostic};
}

void FuzzExpression(std::string_view input, Dialect dialect) {
  const Result<Expression> expression = Sample().PrepareExpression(input, dialect);
  if (!Succeeded(expression)) return;
  const Result<Value> value = expression->Evaluate(Options());
  if (Succeeded(value)) Require(IsValidUtf8(ToJson(*value)), "a value is UTF-8");
}

void FuzzQuery(std::string_view input, Dialect dialect) {
  const Result<Query> query = Sample().Prepare(input, dialect);
  if (!Succeeded(query)) return;
  for (const Diagnostic& warning : query->warnings()) CheckDiagnostic(warning);
  Succeeded(query->Explain(Options()));
  const Result<std::string> markdown = query->Markdown(Options());
  if (Succeeded(markdown)) Require(IsValidUtf8(*markdown), "Markdown is UTF-8");

  const Result<Value> pushed = query->Evaluate(Options());
  const Result<Value> plain = query->Evaluate(Options(/*pushdown=*/false));
  if (!Succeeded(pushed) || !Succeeded(plain) || input.find("random") != input.npos) return;
  Require(ToJson(*pushed) == ToJson(*plain), "pushdown changes no row");
}

}  // namespace
}  // namespace vaultq::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* target = std::getenv("VAULTQ_FUZZ_TARGET");
  const std::optional<vaultq::Dialect> dialect = vaultq::DialectNamed(target ? target : "");
  vaultq::fuzz::Require(dialect.has_value(), "VAULTQ_FUZZ_TARGET names a dialect");
  if (!dialect) return 0;
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  vaultq::fuzz::FuzzExpression(input, *dialect);
  vaultq::fuzz::FuzzQuery(input, *dialect);
  return 0;
}
