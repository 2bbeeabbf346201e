// Waits for changes in a vault's folder, by events or by polling, and refreshes what they name.
#pragma once

#include <atomic>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "engine/api/live/watched_tree.h"
#include "vaultq/vault.h"

namespace vaultq::engine {

class WatchLoop {
 public:
  // Starts to watch, then refreshes. `open_options` are the vault's own.
  WatchLoop(Vault vault, const OpenOptions& open_options, WatchOptions options);

  void Run();   // Until stopped.
  void Stop();  // From any thread.

 private:
  using Clock = std::chrono::steady_clock;

  bool ReadEventsUntil(std::optional<Clock::time_point> deadline);
  void AwaitChanges();
  std::vector<std::string> PathsToRefresh();
  void Update();
  void Tell(const Diagnostic& problem);

  const Vault vault_;
  const OpenOptions& open_options_;
  const WatchOptions options_;
  std::atomic<bool> stopped_ = false;
  index::Descriptor stop_reader_;  // A pipe, to end a wait.
  index::Descriptor stop_writer_;

  bool polls_;
  std::optional<WatchedTree> tree_;  // None while polling, and after an error.
  std::int64_t rules_ = 0;           // That the tree was made with, as in IndexState.
  std::map<std::string, std::set<std::string>> told_;  // Warnings by file, until it changes.
  std::string last_error_;
};

}  // namespace vaultq::engine
