// `vaultq index`.
#include <fmt/core.h>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/output/row_writer.h"
#include "engine/cli/output/text.h"
#include "engine/cli/session/session.h"
#include "vaultq/to_value.h"

namespace vaultq::cli {
namespace {

using Files = std::vector<std::string>;

// Lists the files, or only the first few, and adds their number to `summary`.
void PrintChanges(const Files& files, std::string_view verb, Color color, Session& session,
                  std::string& summary) {
  if (files.empty()) return;
  const std::size_t most = session.arguments().verbose ? files.size() : 10;
  Stream& out = session.out();
  const std::string label = out.Paint(fmt::format("{:<7}", verb), color);
  for (std::size_t i = 0; i < std::min(most, files.size()); ++i) {
    out.Write(fmt::format("{}  {}\n", label, Printable(files[i])));
  }
  if (files.size() > most) out.Write(fmt::format("{}  and {} more\n", label, files.size() - most));
  summary += fmt::format("{}{} {}", summary.empty() ? "" : ", ", files.size(), verb);
}

}  // namespace

int RunIndex(Session& session) {
  const RefreshReport report = Must(session.Refresh(session.arguments().rebuild));
  session.messages().Warn(report.warnings);
  session.messages().EndWarnings();
  if (IsJson(session.chosen_format().value_or(OutputFormat::kTable))) {
    PrintValue(ToValue(report), OutputFormat::kJson, session.out());
    return kExitSuccess;
  }
  std::string summary;
  if (report.rebuilt) {
    summary = "indexed afresh";
  } else {
    PrintChanges(report.added, "added", Color::kGreen, session, summary);
    PrintChanges(report.changed, "changed", Color::kYellow, session, summary);
    PrintChanges(report.removed, "removed", Color::kRed, session, summary);
  }
  session.out().Write(fmt::format("{}, {}: {}\n", Counted(report.pages, "page"),
                                  Counted(report.attachments, "attachment"),
                                  summary.empty() ? "nothing changed" : summary));
  return kExitSuccess;
}

}  // namespace vaultq::cli
