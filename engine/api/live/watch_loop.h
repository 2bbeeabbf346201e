// Waits for changes in a vault's folder, by events or by polling, and refreshes what they name.
//
// Events make it quick, but do not make it right: none comes for a write through a hard link or a
// memory map, or below a new mount. So it also sweeps, which is to scan the whole vault.
//
// It answers those who ask whether the index is current, as index/update/handshake.h describes.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "engine/api/live/notifier.h"
#include "engine/api/live/watched_tree.h"
#include "index/index.h"
#include "index/platform/waiting.h"
#include "index/update/handshake.h"
#include "vaultq/live.h"

namespace vaultq::engine {

class WatchLoop {
 public:
  // Starts to watch, then refreshes. `notifier` must last as long as `index`.
  WatchLoop(std::shared_ptr<index::Index> index, Notifier& notifier, WatchOptions options);

  // Returns after one refresh, or when there has been no need of one for a while.
  void HandleNextChange();
  // After that has thrown `error`.
  void Recover(const Diagnostic& error);

  void Stop();  // From any thread.
  bool stopped() const { return stopped_; }

 private:
  using Clock = std::chrono::steady_clock;

  bool ReadEventsUntil(Clock::time_point deadline);
  void AwaitChanges();
  std::vector<std::string> PathsToRefresh();
  void Sweep();
  bool Refresh(std::vector<std::string> paths);
  void Listen();
  bool WasIndexReplaced();
  std::optional<std::string> Doubt() const;
  void HearAskers();
  void AnswerAskers();
  void Tell(const Diagnostic& problem);

  const std::shared_ptr<index::Index> index_;
  Notifier& notifier_;
  const WatchOptions options_;
  const index::StoppableWait wait_;
  std::atomic<bool> stopped_ = false;

  bool polls_;
  std::optional<WatchedTree> tree_;  // None while polling, and after an error.
  std::int64_t rules_ = 0;           // That the tree was made with, as in IndexState.
  Clock::time_point next_sweep_;
  Clock::duration sweep_time_ = Clock::duration::max();
  std::optional<std::int64_t> version_;  // Of the index, when listeners were last notified.
  std::map<std::string, std::set<std::string>> told_;  // Warnings by file, until it changes.
  std::string last_error_;

  index::Askers askers_;
  index::IndexState state_;  // After the last refresh.
  std::string index_path_;   // Empty for memory.
  index::FileId index_file_;
};

}  // namespace vaultq::engine
