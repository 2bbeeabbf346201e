// The prompt's directives, and how it tells a query from an expression.
#include "engine/cli/repl/interpreter.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/evaluate.h"
#include "engine/cli/commands/query.h"
#include "engine/cli/commands/reports.h"
#include "engine/cli/output/text.h"
#include "engine/cli/usage/definitions.h"

namespace vaultq::cli {
namespace {

bool HasOpenBracket(std::string_view text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(' || text[i] == '[' || text[i] == '{') ++depth;
    if (text[i] == ')' || text[i] == ']' || text[i] == '}') --depth;
    if (text[i] == '"' || text[i] == '\'' || text[i] == '`') {
      i = text.find(text[i], i + 1);
      if (i == text.npos) return false;  // More likely a slip than a text of several lines.
    }
  }
  return depth > 0;
}

bool PointsPastEnd(const Diagnostic& error, std::string_view text) {
  const std::string_view last_line = text.substr(text.rfind('\n') + 1);
  return error.line == std::ranges::count(text, '\n') + 1 &&
         error.column > CountCodePoints(last_line);
}

// A lone word such as `today` or `2` parses as a source too, but is meant as one only if it exists.
bool IsMeantAsValue(const std::string& word, const Vault& vault, const RunOptions& options) {
  if (!FromJson(word) && std::ranges::count(vault.Functions(), word, &FunctionInfo::name) == 0) {
    return false;
  }
  return std::ranges::count(Must(vault.Sources(options)), word, &SourceInfo::name) == 0;
}

}  // namespace

struct Interpreter::Directive {
  std::string_view name;
  std::string_view argument;
  std::string_view summary;
  void (Interpreter::*run)(const std::string&);
};

std::span<const Interpreter::Directive> Interpreter::Directives() {
  static constexpr Directive kDirectives[] = {
      {".schema", "[SOURCE]", "List the sources, or one's attributes", &Interpreter::Schema},
      {".functions", "[WORD]", "List the functions, or look for one", &Interpreter::Functions},
      {".eval", "EXPRESSION", "Print a value", &Interpreter::Eval},
      {".template", "TEXT", "Print a rendered template", &Interpreter::Template},
      {".explain", "QUERY", "Show how a query would run", &Interpreter::Explain},
      {".format", "FORMAT", "Choose how results are printed", &Interpreter::SetFormat},
      {".dialect", "DIALECT", "Choose the language of what follows", &Interpreter::SetDialect},
      {".timer", "on|off", "Show how long each query takes", &Interpreter::SetTimer},
      {".help", "", "Print this", &Interpreter::Help},
      {".quit", "", "Leave, as Ctrl-D does", &Interpreter::Quit},
  };
  return kDirectives;
}

std::vector<std::string> Interpreter::DirectiveNames() {
  std::vector<std::string> names;
  for (const Directive& directive : Directives())
    names.push_back(fmt::format("{} ", directive.name));
  return names;
}

bool Interpreter::IsUnfinished(std::string_view entry) const {
  if (entry.starts_with('.')) return HasOpenBracket(entry);
  const Result<Query> query = session_.vault().Prepare(entry, session_.dialect());
  if (query || query.error().code != Code::kSyntax) return false;
  const Result<Expression> expression =
      session_.vault().PrepareExpression(entry, session_.dialect());
  return !expression && (HasOpenBracket(entry) || PointsPastEnd(query.error(), entry) ||
                         PointsPastEnd(expression.error(), entry));
}

bool Interpreter::Run(std::string_view entry) {
  try {
    if (entry.starts_with('.')) {
      RunDirective(entry);
    } else {
      RunQueryOrExpression(std::string(entry));
    }
    session_.out().Flush();
    session_.messages().EndWarnings();
    return true;
  } catch (const CommandError& error) {
    session_.out().Flush();
    session_.messages().Error(error.diagnostic, error.origin);
    return false;
  }
}

void Interpreter::RunDirective(std::string_view entry) {
  const std::string_view name = entry.substr(0, entry.find_first_of(" \t\n"));
  const auto directive =
      std::ranges::find(Directives(), name == ".exit" ? ".quit" : name, &Directive::name);
  if (directive == Directives().end()) {
    Fail(Code::kInvalidArgument, fmt::format("there is no {}", name), "enter .help for a list");
  }
  (this->*directive->run)(std::string(Trim(entry.substr(name.size()))));
}

void Interpreter::RunQueryOrExpression(const std::string& text) {
  const auto start = std::chrono::steady_clock::now();
  const Vault& vault = session_.vault();
  std::optional<std::size_t> rows;
  const Input input = session_.Identify({text, "query"});
  const bool is_recognised =
      input.is_file || input.language.value_or(PrepareOptions()).dialect != session_.dialect();
  const Result<Query> query = vault.Prepare(text, session_.dialect());
  const Result<Expression> expression = vault.PrepareExpression(text, session_.dialect());
  // If it is neither, the reading that got further has the more telling error.
  const auto reach = [](const Diagnostic& error) {
    return std::tuple(error.code != Code::kSyntax, error.line, error.column);
  };
  if (!is_recognised &&
      (query ? expression && IsMeantAsValue(text, vault, session_.RunOptionsFor("query"))
             : expression || reach(expression.error()) > reach(query.error()))) {
    Eval(text);
  } else {
    rows = QueryPrinter(session_, input, format_).Print(session_.RunOptionsFor(input.origin));
  }
  if (!timed_) return;
  session_.out().Flush();
  const std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - start;
  session_.messages().Note(
      fmt::format("{}{:.1f} ms", rows ? Counted(*rows, "row") + " in " : "", took.count()));
}

OutputFormat Interpreter::value_format() const {
  return format() > OutputFormat::kTsv ? OutputFormat::kTable : format();
}

void Interpreter::Eval(const std::string& expression) {
  PrintValue(EvaluateExpression(session_, {expression, "expression"}), value_format(),
             session_.out());
}

void Interpreter::Template(const std::string& text) {
  PrintValue(EvaluateTemplate(session_, {text, "template"}), OutputFormat::kTable, session_.out());
}

void Interpreter::Explain(const std::string& query) {
  PrintExplanation(session_, {query, "query"}, format_.value_or(OutputFormat::kTable));
}

void Interpreter::Schema(const std::string& source) {
  PrintSchema(session_, source, value_format());
}

void Interpreter::Functions(const std::string& word) {
  List rows;
  for (const FunctionInfo& info : session_.vault().Functions()) {
    if (info.group != word && (info.name + " " + info.description).find(word) == word.npos)
      continue;
    rows.emplace_back(Map{{"function", info.signature}, {"description", info.description}});
  }
  PrintRows(rows, {value_format()}, session_.out());
}

void Interpreter::SetFormat(const std::string& name) {
  if (std::ranges::count(kFormatNames, name) == 0) {
    Fail(Code::kInvalidArgument, fmt::format("there is no format '{}'", name),
         "choose one of " + Join(kFormatNames, ", "));
  }
  format_ = FormatNamed(name);
}

void Interpreter::SetDialect(const std::string& name) {
  const std::optional<Dialect> dialect = DialectNamed(name);
  if (!dialect) {
    Fail(Code::kInvalidArgument, fmt::format("there is no dialect '{}'", name),
         "choose one of " + Join(DialectNames(), ", "));
  }
  session_.set_dialect(*dialect);
}

void Interpreter::SetTimer(const std::string& state) {
  if (state != "on" && state != "off") Fail(Code::kInvalidArgument, ".timer takes on or off");
  timed_ = state == "on";
}

void Interpreter::Help(const std::string& /*argument*/) {
  Stream& out = session_.out();
  out.Write(
      "Enter a query, such as: task where not done order by deadline limit 5\n"
      "or an expression, such as: count({task}) - count({task where done})\n"
      "An entry goes on while it is unfinished, or after a line that ends in \\.\n"
      "Tab completes, Ctrl-R searches the history, and Ctrl-C cancels.\n\n");
  for (const Directive& directive : Directives()) {
    out.Write(fmt::format("  {:<20}{}\n", fmt::format("{} {}", directive.name, directive.argument),
                          directive.summary));
  }
}

}  // namespace vaultq::cli
