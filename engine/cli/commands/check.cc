// `vaultq check`.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/output/local_paths.h"
#include "engine/cli/output/row_writer.h"
#include "engine/cli/output/text.h"
#include "engine/cli/session/session.h"
#include "vaultq/to_value.h"

namespace vaultq::cli {
namespace {

// The library's report, with the place first, and null for what is unknown.
Value AsRow(const Diagnostic& problem) {
  Map row;
  for (const char* key : {"file", "line", "column", "code", "message", "hint", "kind"})
    row.Set(key, {});
  const Value report = ToValue(problem);
  for (const auto& [key, value] : report.map()) {
    row.Set(key, value == 0 || value == "" ? Value() : value);
  }
  return row;
}

// Every line has a line number, so that one pattern reads them all in an editor or in CI.
void PrintLines(const std::vector<Diagnostic>& problems, const LocalPaths& paths, Stream& out) {
  for (const Diagnostic& problem : problems) {
    out.Write(fmt::format("{}:{}: {}{} [{}]\n",
                          out.Paint(Printable(paths.To(problem.file)), Color::kMagenta),
                          out.Paint(std::to_string(std::max(problem.line, 1)), Color::kGreen),
                          PrintableLine(problem.message),
                          problem.hint.empty() ? "" : "; " + PrintableLine(problem.hint),
                          ProblemKindName(problem.kind)));
  }
}

void RefreshForCheck(Session& session) {
  if (session.arguments().no_refresh) return;
  const RefreshReport report = Must(session.Refresh());
  for (const Diagnostic& warning : report.warnings) {
    // Those about files are about to be listed as problems.
    if (warning.code == Code::kIndex) session.messages().Warn(warning);
  }
}

bool IsWanted(const Diagnostic& problem, const Arguments& arguments) {
  const auto names = [&](const std::vector<std::string>& kinds) {
    return std::ranges::find(kinds, ProblemKindName(problem.kind)) != kinds.end();
  };
  return (arguments.only.empty() || names(arguments.only)) && !names(arguments.ignore);
}

// "3 problems in 2 files: 2 broken-link, 1 frontmatter".
std::string Summary(const std::vector<Diagnostic>& problems) {
  std::set<std::string_view> files;
  std::map<ProblemKind, std::size_t> counts;
  for (const Diagnostic& problem : problems) {
    files.insert(problem.file);
    ++counts[problem.kind];
  }
  std::string summary =
      Counted(problems.size(), "problem") + " in " + Counted(files.size(), "file");
  std::string_view separator = ": ";
  for (const auto& [kind, count] : counts)
    summary += fmt::format("{}{} {}", std::exchange(separator, ", "), count, ProblemKindName(kind));
  return summary;
}

}  // namespace

int RunCheck(Session& session) {
  RefreshForCheck(session);
  const Vault& vault = session.UsableVault();
  RunOptions options = session.plain_options();
  options.on_warning = [&session](const Diagnostic& warning) {
    // What live blocks warn of is for whoever renders them.
    if (warning.kind == ProblemKind::kSync || warning.code == Code::kIndex)
      session.messages().Warn(warning);
  };
  std::vector<Diagnostic> problems =
      Must(vault.Check(options, {.all_blocks = session.arguments().blocks == "all"}));
  std::erase_if(problems,
                [&](const Diagnostic& problem) { return !IsWanted(problem, session.arguments()); });
  const OutputFormat format = session.chosen_format().value_or(OutputFormat::kTable);
  if (format == OutputFormat::kTable) {
    PrintLines(problems, LocalPaths(vault.root()), session.out());
  } else {
    List rows;
    for (const Diagnostic& problem : problems) rows.push_back(AsRow(problem));
    PrintRows(rows, {format}, session.out());
  }
  session.out().Flush();
  session.messages().EndWarnings();
  if (!problems.empty()) {
    session.messages().Note(Summary(problems));
  } else if (session.out().is_terminal()) {
    session.messages().Note("No problems");
  }
  return problems.empty() ? kExitSuccess : kExitError;
}

}  // namespace vaultq::cli
