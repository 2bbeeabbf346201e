// Live queries: subscriptions to a query's result, and the watcher that keeps a vault current.
//
// Each lasts until it is stopped or destroyed, and keeps its vault open. Stop() may be called from
// any thread, any number of times, and from inside a callback. Once it returns no callback will
// begin, and none is under way on another thread. So it waits: do not call it while holding
// something that a callback needs, or from inside a run on another thread than the callbacks'.
// What a callback throws is dropped.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>

#include "vaultq/index_options.h"
#include "vaultq/value.h"

namespace vaultq {

// Given what Query::Evaluate would return. All subscribers of a vault are called on one thread of
// its own, one at a time, and may use the vault in any way.
using Subscriber = std::function<void(const Result<Value>& result)>;

class VAULTQ_API Subscription {
 public:
  struct State;

  Subscription();  // To nothing.
  explicit Subscription(std::unique_ptr<State> state);
  Subscription(Subscription&& other) noexcept;
  Subscription& operator=(Subscription&& other) noexcept;
  ~Subscription();

  // Returns when the subscriber has had its first result, and has heard of every refresh, PutPage
  // and RemovePage that came before. Inside a subscriber it returns at once.
  void Wait() const;
  void Stop() const;

 private:
  std::unique_ptr<State> state_;
};

// The callbacks are called on the watcher's thread, or by Vault::Watch itself before it returns.
struct WatchOptions {
  // Scans the vault at intervals, instead of asking the system for events. This happens anyway
  // where it has none, as on a network drive, and when it or `max_folders` allows no more watches.
  bool poll = false;
  // Events do not tell of all changes, such as one through a hard link. So the vault is scanned
  // besides, at this interval or at a hundred times what a scan takes, whichever is longer.
  std::chrono::milliseconds poll_interval{1000};
  std::size_t max_folders = std::numeric_limits<std::size_t>::max();
  // Warnings, and errors after which the watcher tries again. One that lasts is told once.
  std::function<void(const Diagnostic&)> on_problem;
  // After each refresh by which the watcher itself added, changed or removed a file.
  std::function<void(const RefreshReport&)> on_change;
};

class VAULTQ_API Watcher {
 public:
  struct State;

  Watcher();  // Of nothing.
  explicit Watcher(std::unique_ptr<State> state);
  Watcher(Watcher&& other) noexcept;
  Watcher& operator=(Watcher&& other) noexcept;
  ~Watcher();

  void Stop() const;

 private:
  std::unique_ptr<State> state_;
};

}  // namespace vaultq
