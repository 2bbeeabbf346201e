// `vaultq index`.
#include <fmt/core.h>

#include <mutex>
#include <utility>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/output/row_writer.h"
#include "engine/cli/output/text.h"
#include "engine/cli/platform/doorbell.h"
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

void PrintReport(const RefreshReport& report, Session& session) {
  if (IsJson(session.chosen_format().value_or(OutputFormat::kTable))) {
    PrintValue(ToValue(report), OutputFormat::kJson, session.out());
    return;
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
}

// The watcher's thread only rings, so that a slow reader of the output cannot hold it up. The first
// report comes once queries can rely on the watcher.
void KeepCurrent(const RefreshReport& first, Session& session) {
  const Doorbell doorbell;
  std::mutex mutex;  // Guards these two.
  std::vector<RefreshReport> reports = {first};
  std::vector<Diagnostic> problems = first.warnings;
  const auto ringing = [&](auto& news) {
    return [&](const auto& item) {
      const std::lock_guard lock(mutex);
      news.push_back(item);
      doorbell.Ring();
    };
  };
  const auto take = [&mutex](auto& news) {
    const std::lock_guard lock(mutex);
    return std::exchange(news, {});
  };
  const Watcher watcher =
      Must(session.vault().Watch({.on_problem = ringing(problems), .on_change = ringing(reports)}));
  do {
    session.messages().Warn(take(problems));
    session.messages().EndWarnings();
    for (const RefreshReport& report : take(reports)) PrintReport(report, session);
    session.out().Flush();
  } while (session.out().error() == 0 && doorbell.Wait());
}

}  // namespace

int RunIndex(Session& session) {
  // Naming the root has it scanned, even if a watcher vouches for it.
  const RefreshReport report =
      Must(session.Refresh({.paths = {"."}, .rebuild = session.arguments().rebuild}));
  if (session.arguments().watch) {
    KeepCurrent(report, session);
  } else {
    session.messages().Warn(report.warnings);
    session.messages().EndWarnings();
    PrintReport(report, session);
  }
  return kExitSuccess;
}

}  // namespace vaultq::cli
