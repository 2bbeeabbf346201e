// `vaultq repl`: gathers lines into entries, and has them run.
#include <fmt/core.h>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/output/text.h"
#include "engine/cli/platform/interrupt.h"
#include "engine/cli/platform/system.h"
#include "engine/cli/platform/terminal.h"
#include "engine/cli/repl/completer.h"
#include "engine/cli/repl/interpreter.h"
#include "engine/cli/repl/line_reader.h"

namespace vaultq::cli {
namespace {

constexpr std::string_view kPrompt = "vaultq> ";
constexpr std::string_view kMorePrompt = "   ...> ";

// One line is easier to edit again, but would let a comment swallow the lines after it.
std::string ForHistory(std::string_view entry) {
  return entry.find('#') == entry.npos ? PrintableLine(entry) : std::string(entry);
}

class Repl {
 public:
  explicit Repl(Session& session) : session_(session), interpreter_(session, interactive_) {
    if (interactive_ && screen_.is_terminal()) {
      reader_ = LineReader::Editing(screen_, session.vault().root(), [this](std::string_view line) {
        return completer_->Complete(entry_ + std::string(line));
      });
      if (!reader_) session.messages().Note("Install libedit for editing, history and completion.");
    }
    if (!reader_) reader_ = LineReader::Plain(interactive_ ? &screen_ : nullptr);
  }

  // A script fails if any of its entries does; a person has seen the error already.
  int Run() {
    bool failed = false;
    while (!interpreter_.quit() && !input_ended_ && session_.out().error() == 0) {
      ReadEntry();
      const std::string_view entry = Trim(entry_);
      if (entry.empty()) continue;
      reader_->Remember(ForHistory(entry));
      const std::unique_ptr<InterruptScope> interrupt = CatchInterrupt();
      session_.StartOver(interrupt ? interrupt->cancellation() : Cancellation());
      failed |= !interpreter_.Run(entry);
    }
    return failed && !interactive_ ? kExitError : kExitSuccess;
  }

 private:
  std::unique_ptr<InterruptScope> CatchInterrupt() const {
    return interactive_ ? std::make_unique<InterruptScope>() : nullptr;
  }

  // An empty line or a final `;` ends an entry as it is, and Ctrl-C drops it.
  void ReadEntry() {
    entry_.clear();
    completer_ = std::make_unique<Completer>(session_.vault(), Interpreter::DirectiveNames());
    const std::unique_ptr<InterruptScope> interrupt = CatchInterrupt();
    while (const auto read = reader_->Read(entry_.empty() ? kPrompt : kMorePrompt)) {
      const std::string_view line = Trim(*read);
      if (line.empty()) return;
      if (line.starts_with('#')) continue;
      entry_ += line;
      const char last = line.back();
      if (last == ';' || last == '\\') entry_.pop_back();
      if (last == ';' || (last != '\\' && !interpreter_.IsUnfinished(entry_))) return;
      entry_ += '\n';
    }
    input_ended_ = !interrupt || !interrupt->cancellation().cancelled();
    if (!interactive_) return;
    entry_.clear();
    screen_.Write("\n");
    screen_.Flush();
  }

  Session& session_;
  const bool interactive_ = IsTerminal(kStandardInput);
  Stream screen_{kStandardError};
  Interpreter interpreter_;
  std::unique_ptr<Completer> completer_;
  std::unique_ptr<LineReader> reader_;
  std::string entry_;
  bool input_ended_ = false;
};

}  // namespace

int RunRepl(Session& session) {
  Must(session.RefreshOnce());  // So that Tab has names to offer from the start.
  if (IsTerminal(kStandardInput)) {
    session.messages().Note(
        fmt::format("vaultq {} on {}\nEnter a query, or .help", Version(), session.vault().root()));
  }
  return Repl(session).Run();
}

}  // namespace vaultq::cli
