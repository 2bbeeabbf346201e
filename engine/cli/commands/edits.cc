#include "engine/cli/commands/edits.h"

#include <fmt/core.h>

#include <chrono>
#include <exception>

#include "engine/cli/base/errors.h"
#include "engine/cli/output/row_writer.h"
#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

Color ColorOf(std::string_view line) {
  for (const std::string_view start :
       {"--- a/", "--- \"a/", "+++ b/", "+++ \"b/", "diff", "rename"}) {
    if (line.starts_with(start)) return Color::kBold;
  }
  if (line.starts_with("@@")) return Color::kCyan;
  if (line.starts_with('-')) return Color::kRed;
  return line.starts_with('+') ? Color::kGreen : Color::kNone;
}

void PrintDiff(const EditPlan& plan, Stream& out) {
  const std::string diff =
      Must(Diff(plan, out.is_terminal() ? DiffStyle::kReadable : DiffStyle::kExact));
  for (const std::string_view line : Split(diff, '\n')) {
    out.Write(
        out.Paint(out.is_terminal() ? PrintableLines(line) : std::string(line), ColorOf(line)) +
        "\n");
  }
}

// Gives whether the format asks for them.
bool PrintEditsAsRows(Session& session, const EditPlan& plan) {
  const OutputFormat format = session.chosen_format().value_or(OutputFormat::kTable);
  if (IsJson(format)) PrintRows(ToValue(plan).list(), {format}, session.out());
  return IsJson(format);
}

std::string Summary(const EditPlan& plan, std::string_view change, std::string_view move) {
  std::string text;
  if (!plan.files.empty()) text = fmt::format("{} {}", change, Counted(plan.files.size(), "file"));
  for (const Move& each : plan.moves) {
    text += fmt::format("{}{} {} to {}", text.empty() ? "" : " and ", move, each.from, each.to);
  }
  return text;
}

std::string Listed(std::string_view title, const std::vector<std::string>& files) {
  std::string text = fmt::format("{}: {}", title, files.empty() ? "nothing" : "");
  for (const std::string& file : files) text += (&file == files.data() ? "" : ", ") + file;
  return text;
}

// Prints all that went wrong, and gives whether nothing did.
bool Succeeded(const WriteReport& report, Messages& messages) {
  messages.Warn(report.warnings);
  for (const Diagnostic& error : report.errors) messages.Error(error);
  if (!report.ok() && !(report.written.empty() && report.unwritten.empty())) {
    messages.Error({.message = Listed("not written", report.unwritten),
                    .hint = Listed("written", report.written)});
  }
  return report.ok();
}

}  // namespace

Editor EditorFor(Session& session) {
  const auto deadline = session.plain_options().deadline;
  EditorOptions options{.refresh = false};
  if (deadline) options.keep_waiting = [=] { return std::chrono::steady_clock::now() < *deadline; };
  return Editor(session.UsableVault(), std::move(options));
}

int ShowOrWrite(Session& session, const std::function<EditPlan()>& plan) {
  Messages& messages = session.messages();
  if (!session.arguments().write) {
    const EditPlan planned = plan();
    if (!PrintEditsAsRows(session, planned)) PrintDiff(planned, session.out());
    session.out().Flush();
    messages.Note(planned.empty() ? "Nothing to change, so nothing was written."
                                  : fmt::format("Nothing was written. --write would {}.",
                                                Summary(planned, "change", "move")));
    return kExitSuccess;
  }

  EditPlan planned;
  std::exception_ptr failure;
  const WriteReport report = EditorFor(session).ApplyInTurn([&] {
    try {
      return planned = plan();
    } catch (...) {
      failure = std::current_exception();
      return EditPlan();
    }
  });
  if (!Succeeded(report, messages)) return kExitError;
  if (failure) std::rethrow_exception(failure);
  PrintEditsAsRows(session, planned);
  session.out().Flush();
  messages.Note(planned.empty() ? "Nothing to change."
                                : fmt::format("Done: {}. `vaultq update --undo` takes it back.",
                                              Summary(planned, "changed", "moved")));
  return kExitSuccess;
}

int Undo(Session& session) {
  const WriteReport report = EditorFor(session).Undo();
  if (IsJson(session.chosen_format().value_or(OutputFormat::kTable))) {
    PrintValue(ToValue(report), OutputFormat::kJson, session.out());
    session.out().Flush();
  }
  if (!Succeeded(report, session.messages())) return kExitError;
  session.messages().Note(
      report.written.empty() ? "Nothing to undo."
                             : fmt::format("Put back {}.", Counted(report.written.size(), "file")));
  return kExitSuccess;
}

}  // namespace vaultq::cli
