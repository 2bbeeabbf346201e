// `vaultq mv` and `vaultq update --results`.
#include <fmt/core.h>

#include <mutex>
#include <utility>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/edits.h"
#include "engine/cli/output/local_paths.h"
#include "engine/cli/output/row_writer.h"
#include "engine/cli/output/text.h"
#include "engine/cli/platform/doorbell.h"

namespace vaultq::cli {
namespace {

// As rows if the format asks for them, or else as paths from here.
void PrintFiles(Session& session, const std::vector<std::string>& files) {
  Stream& out = session.out();
  const OutputFormat format = session.chosen_format().value_or(OutputFormat::kTable);
  const LocalPaths paths(session.vault().root());
  List rows;
  for (const std::string& file : files) {
    if (IsJson(format)) {
      rows.emplace_back(Map{{"file", file}});
    } else {
      out.Write((out.is_terminal() ? Printable(paths.To(file)) : paths.To(file)) + "\n");
    }
  }
  if (IsJson(format)) PrintRows(rows, {format}, out);
  out.Flush();
}

EditPlan PlanResults(Session& session) {
  return Must(
      EditorFor(session).PlanResults(session.arguments().operands, session.RunOptionsFor("query")));
}

int CheckResults(Session& session) {
  std::vector<std::string> stale;
  for (const FileEdit& edit : PlanResults(session).files) stale.push_back(edit.file);
  PrintFiles(session, stale);
  if (stale.empty()) return kExitSuccess;
  session.messages().Note(fmt::format("{} with stale results. Run vaultq update --results --write.",
                                      Counted(stale.size(), "page")));
  return kExitError;
}

// The library's threads only ring; the main thread prints.
class ResultWatch {
 public:
  explicit ResultWatch(Session& session) : session_(session) {}

  void Run() {
    session_.messages().Warn(Must(session_.Refresh()).warnings);
    const Vault& vault = session_.vault();
    const auto warn = [this](const Diagnostic& problem) {
      if (problem.severity == Severity::kWarning) Tell({.warnings = {problem}});
    };
    const Watcher watcher = Must(vault.Watch({.on_problem = warn}));
    RunOptions options = session_.plain_options();
    options.on_warning = warn;
    const Subscription keeping =
        Must(Editor(vault).KeepResults(session_.arguments().operands, options,
                                       [this](const WriteReport& report) { Tell(report); }));
    while (session_.out().error() == 0 && doorbell_.Wait()) {
      for (const WriteReport& report : TakeReports()) Print(report);
    }
  }

 private:
  void Tell(WriteReport report) {
    const std::lock_guard lock(mutex_);
    reports_.push_back(std::move(report));
    doorbell_.Ring();
  }

  std::vector<WriteReport> TakeReports() {
    const std::lock_guard lock(mutex_);
    return std::exchange(reports_, {});
  }

  // An error that lasts is told once.
  void Print(const WriteReport& report) {
    session_.messages().Warn(report.warnings);
    if (!report.written.empty()) {
      PrintFiles(session_, report.written);
      last_error_.clear();
    }
    for (const Diagnostic& error : report.errors) {
      if (std::exchange(last_error_, Format(error)) != Format(error))
        session_.messages().Error(error);
    }
  }

  Session& session_;
  const Doorbell doorbell_;
  std::string last_error_;
  std::mutex mutex_;
  std::vector<WriteReport> reports_;
};

}  // namespace

int RunMove(Session& session) {
  const std::vector<std::string>& names = session.arguments().operands;
  if (names.size() != 2) {
    throw UsageError{fmt::format("mv takes two arguments, OLD and NEW, not {}", names.size()),
                     "put a name with spaces in quotes"};
  }
  RunOptions options = session.RunOptionsFor("query");
  // None may be left out, as after the move no command can list them again.
  options.on_warning = [&session](const Diagnostic& warning) {
    session.messages().Warn(warning);
    session.messages().EndWarnings();
  };
  return ShowOrWrite(
      session, [&] { return Must(EditorFor(session).PlanMove(names[0], names[1], options)); });
}

int RunResults(Session& session) {
  const Arguments& arguments = session.arguments();
  if (!arguments.results) throw UsageError{"--check and --watch go with --results"};
  if (arguments.undo || arguments.file) throw UsageError{"--results takes only the names of pages"};
  if (arguments.check && (arguments.write || arguments.watch))
    throw UsageError{"--check writes nothing, so goes with neither --write nor --watch"};
  if (arguments.watch && !arguments.write) throw UsageError{"--watch needs --write"};
  if (arguments.check) return CheckResults(session);
  if (!arguments.watch) return ShowOrWrite(session, [&] { return PlanResults(session); });
  ResultWatch(session).Run();
  return kExitSuccess;
}

}  // namespace vaultq::cli
