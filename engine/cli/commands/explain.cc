// `vaultq explain`.
#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/query.h"
#include "engine/cli/commands/reports.h"
#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

Value ToValue(const Explanation::Scan& scan) {
  constexpr std::string_view kOutcomes[] = {"exact", "superset", "declined"};
  List parts;
  for (const Explanation::Part& part : scan.parts) {
    parts.emplace_back(Map{{"text", part.text},
                           {"outcome", kOutcomes[static_cast<int>(part.outcome)]},
                           {"reason", part.reason}});
  }
  return Map{{"kind", scan.kind},
             {"sql", scan.sql},
             {"parameters", List(scan.parameters.begin(), scan.parameters.end())},
             {"plan", List(scan.sqlite_plan.begin(), scan.sqlite_plan.end())},
             {"parts", std::move(parts)}};
}

}  // namespace

void PrintExplanation(Session& session, const Input& input, OutputFormat format) {
  const Explanation explanation =
      Must(PrepareQuery(session, input).Explain(session.RunOptionsFor(input.origin)), input.origin);
  if (IsJson(format)) {
    List scans;
    for (const Explanation::Scan& scan : explanation.scans) scans.push_back(ToValue(scan));
    PrintRows(scans, {format}, session.out());
  } else {
    session.out().Write(PrintableLines(Format(explanation)));
  }
}

int RunExplain(Session& session) {
  PrintExplanation(session, session.ReadInput("query"),
                   session.chosen_format().value_or(OutputFormat::kTable));
  return kExitSuccess;
}

}  // namespace vaultq::cli
