// `vaultq explain`.
#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/query.h"
#include "engine/cli/commands/reports.h"
#include "engine/cli/output/text.h"
#include "vaultq/to_value.h"

namespace vaultq::cli {

void PrintExplanation(Session& session, const Input& input, OutputFormat format) {
  const Explanation explanation =
      Must(PrepareQuery(session, input).Explain(session.RunOptionsFor(input.origin)), input.origin);
  if (IsJson(format)) {
    PrintRows(ToValue(explanation).list(), {format}, session.out());
  } else {
    session.out().Write(PrintableLines(Format(explanation)));
  }
}

int RunExplain(Session& session) {
  PrintExplanation(session, session.Identify(session.ReadInput("query")),
                   session.chosen_format().value_or(OutputFormat::kTable));
  return kExitSuccess;
}

}  // namespace vaultq::cli
