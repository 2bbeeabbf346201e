// All that goes to standard error: errors, warnings, the log and the progress bar.
#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "engine/cli/output/stream.h"
#include "vaultq/diagnostic.h"

namespace vaultq::cli {

enum class Verbosity { kQuiet, kNormal, kVerbose };

class Messages {
 public:
  explicit Messages(Verbosity verbosity = Verbosity::kNormal,
                    const std::optional<std::string>& color = std::nullopt);

  // `origin` names the text that the diagnostic points into.
  void Error(const Diagnostic& error, std::string_view origin = "query");
  // Repeats are dropped, and a flood is only counted, until EndWarnings() tells how large it was.
  void Warn(const Diagnostic& warning, std::string_view origin = "query");
  void Warn(std::span<const Diagnostic> warnings, std::string_view origin = "query");
  void EndWarnings();
  // A remark beside the result, such as how long it took. Only this may be called from any
  // thread, for the log, and only while there is no progress bar.
  void Note(std::string_view text);

  // The bar appears only on a terminal, and only once the work has taken more than a moment.
  void StartProgress();
  void Progress(std::string_view label, std::size_t done, std::size_t total);
  void EraseProgress();

 private:
  void PrintDiagnostic(std::string text, Severity severity);
  void PrintLine(std::string_view text);

  std::mutex line_mutex_;
  Stream stream_;
  Verbosity verbosity_;
  std::set<std::string> shown_warnings_;
  std::size_t hidden_warnings_ = 0;
  bool check_lists_hidden_ = true;
  std::chrono::steady_clock::time_point next_progress_;
  bool progress_visible_ = false;
};

}  // namespace vaultq::cli
