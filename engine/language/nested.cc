// Templates and queries whose text is only known as a tree runs.
#include <algorithm>

#include "engine/language/run.h"
#include "index/extract/extract.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {
namespace {

int CountLines(std::string_view text) {
  return static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

Dialect DialectOf(const Scope& scope) {
  return scope.source ? scope.source->dialect : Dialect::kVaultq;
}

}  // namespace

Run::Level Run::Nest() {
  CheckCancelled();
  if (nesting_ >= limits().template_depth) {
    Diagnostic error =
        LimitPassed("the nesting of templates", "template_depth", limits().template_depth);
    error.hint = "does a template run itself?";
    throw Failure(std::move(error));
  }
  return {nesting_, 1};
}

ParseOptions Run::OptionsFor(Dialect dialect, std::vector<Diagnostic>& warnings) const {
  return {.dialect = dialect, .limits = limits(), .warnings = &warnings};
}

void Run::Warn(std::vector<Diagnostic>& warnings) const {
  if (!environment_.warn) return;
  for (Diagnostic& warning : warnings) environment_.warn(std::move(warning));
}

std::shared_ptr<const syntax::Program> Run::ParseNested(std::string_view text, Dialect dialect,
                                                        std::string file, std::string_view ending) {
  std::string body = index::TemplateBody(text);
  std::vector<Diagnostic> warnings;
  ParseOptions options = OptionsFor(TemplateDialect(dialect), warnings);
  options.file = std::move(file);
  options.first_line += CountLines(text) - CountLines(body);
  auto program =
      std::make_shared<const syntax::Program>(OrThrow(ParseTemplate(body.append(ending), options)));
  CheckCalls(*program, environment_.functions);
  Warn(warnings);
  return program;
}

std::string Run::RenderText(const std::string& text, Value current, const Scope& scope) {
  const Level level = Nest();
  const Dialect dialect = DialectOf(scope);
  const auto program =
      templates_[dialect].Get(text, [&] { return ParseNested(text, dialect, {}, {}); });
  const ValueRow row(std::move(current));
  std::string out;
  Write(program->root, {program->source.get(), &row, scope.outer, scope.in_query}, out);
  return out;
}

std::string Run::RenderRows(const syntax::Query& query, List rows) {
  const syntax::Render& render = query.render.value();
  return Placed({.span = render.span}, {.source = query.source.get()}, [&]() -> std::string {
    const Level level = Nest();
    const Dialect dialect = query.source->dialect;
    const std::string ending = render.each ? "\n" : "";
    const auto program = template_pages_[dialect].Get(render.page + ending, [&] {
      const std::string text = notes().ReadPage(render.page);
      const RowPtr page = notes().LookUpPage(render.page);
      return ParseNested(text, dialect, page ? ToText(page->Get("file")) : "", ending);
    });
    if (render.each && rows.empty()) return "No results";
    if (!render.each) rows = List{Value(std::move(rows))};

    std::string out;
    for (Value& value : rows) {
      CheckCancelled();
      const ValueRow row(std::move(value));
      Write(program->root, {.source = program->source.get(), .row = &row, .in_query = true}, out);
    }
    return std::string(Trim(out));
  });
}

Value Run::RunQueryText(const std::string& text, const Scope& scope) {
  const Level level = Nest();
  const Level frames(depth_, kQueryCost);
  const Dialect dialect = DialectOf(scope);
  const auto query = queries_[dialect].Get(text, [&] {
    std::vector<Diagnostic> warnings;
    auto parsed = OrThrow(ParseQuery(text, OptionsFor(dialect, warnings)));
    CheckCalls(*parsed, environment_.functions);
    Warn(warnings);
    return parsed;
  });
  return notes().RunQuery(query, scope);
}

}  // namespace vaultq::engine
