// Writes to standard error, a whole line at a time.
#include "engine/cli/output/messages.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/cli/output/text.h"
#include "engine/cli/platform/system.h"

namespace vaultq::cli {
namespace {

constexpr std::size_t kMostWarnings = 10;
constexpr std::chrono::milliseconds kProgressDelay(250);
constexpr std::chrono::milliseconds kProgressInterval(80);

// A caret cannot point into a line that the terminal has wrapped.
Diagnostic WithSourceClipped(Diagnostic diagnostic, const Stream& stream) {
  constexpr std::size_t kIndent = 2;
  const std::size_t columns = stream.is_terminal() ? stream.size().columns : 0;
  const std::string_view line = diagnostic.source_line;
  if (columns <= 2 * kIndent || DisplayWidth(line) + kIndent <= columns) return diagnostic;
  std::size_t fault = 0;
  for (int column = 0; fault < line.size(); ++fault) {
    if (StartsCodePoint(line[fault]) && ++column == diagnostic.source_column) break;
  }
  const std::size_t width = columns - kIndent;
  const std::size_t tail_width =
      std::clamp<std::size_t>(DisplayWidth(line.substr(fault)), 1, width / 2);
  const std::string head = ClipStart(line.substr(0, fault), width - tail_width);
  const std::string tail = ClipEnd(line.substr(fault), width - DisplayWidth(head));
  diagnostic.source_line = head + tail;
  diagnostic.source_column = CountCodePoints(head) + 1;
  diagnostic.length = std::max(1, std::min(diagnostic.length, CountCodePoints(tail)));
  return diagnostic;
}

}  // namespace

Messages::Messages(Verbosity verbosity, const std::optional<std::string>& color)
    : stream_(kStandardError, color), verbosity_(verbosity) {}

void Messages::Error(const Diagnostic& error, std::string_view origin) {
  EndWarnings();
  PrintDiagnostic(Format(WithSourceClipped(error, stream_), origin), error.severity);
}

void Messages::Warn(const Diagnostic& warning, std::string_view origin) {
  if (verbosity_ == Verbosity::kQuiet) return;
  std::string text = Format(WithSourceClipped(warning, stream_), origin);
  if (shown_warnings_.contains(text)) return;
  if (verbosity_ == Verbosity::kNormal && shown_warnings_.size() == kMostWarnings) {
    ++hidden_warnings_;
    check_lists_hidden_ &= !warning.file.empty() && warning.code != Code::kUnknownName;
    return;
  }
  shown_warnings_.insert(text);
  PrintDiagnostic(std::move(text), warning.severity);
}

void Messages::Warn(std::span<const Diagnostic> warnings, std::string_view origin) {
  for (const Diagnostic& warning : warnings) Warn(warning, origin);
}

void Messages::EndWarnings() {
  if (hidden_warnings_ > 0) {
    Note(fmt::format("and {} more; {}", hidden_warnings_,
                     check_lists_hidden_ ? "run vaultq check" : "-v shows all"));
  }
  check_lists_hidden_ = true;
  hidden_warnings_ = 0;
  shown_warnings_.clear();
}

void Messages::Note(std::string_view text) {
  if (verbosity_ != Verbosity::kQuiet) PrintLine(stream_.Paint(PrintableLines(text), Color::kDim));
}

void Messages::StartProgress() {
  next_progress_ = std::chrono::steady_clock::now() + kProgressDelay;
}

void Messages::Progress(std::string_view label, std::size_t done, std::size_t total) {
  if (!stream_.can_redraw() || verbosity_ == Verbosity::kQuiet || total == 0) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + kProgressInterval;

  constexpr std::size_t kBarWidth = 30;
  const std::string bar(kBarWidth * std::min(done, total) / total, '#');
  const std::string line = fmt::format("{} [{:<{}}] {}/{}", label, bar, kBarWidth, done, total);
  stream_.Write(kEraseLine);
  stream_.Write(ClipEnd(line, stream_.size().columns - 1));  // A wrapped line cannot be erased.
  stream_.Flush();
  progress_visible_ = true;
}

void Messages::EraseProgress() {
  if (!progress_visible_) return;
  stream_.Write(kEraseLine);
  stream_.Flush();
  progress_visible_ = false;
}

void Messages::PrintDiagnostic(std::string text, Severity severity) {
  const bool is_error = severity == Severity::kError;
  const std::string_view label = is_error ? "error:" : "warning:";
  if (const std::size_t at = text.find(label); at != text.npos) {
    text.replace(at, label.size(), stream_.Paint(label, is_error ? Color::kRed : Color::kYellow));
  }
  PrintLine(text);
}

void Messages::PrintLine(std::string_view text) {
  const std::lock_guard lock(line_mutex_);
  EraseProgress();
  stream_.buffer().append(text).push_back('\n');
  stream_.Flush();
}

}  // namespace vaultq::cli
