// --timeout.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string_view>
#include <thread>

#include "vaultq/diagnostic.h"

namespace vaultq::cli {

// Throws UsageError.
std::chrono::steady_clock::duration ParseTimeout(std::string_view seconds);

Diagnostic TimeoutError(std::string_view seconds);

// A run looks at its deadline often, but not while it waits for a lock, a pipe or a slow disk.
// Unless it is destroyed by a moment after `deadline`, this prints `error` and ends the process.
class Watchdog {
 public:
  Watchdog(std::chrono::steady_clock::time_point deadline, Diagnostic error);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  std::mutex mutex_;
  std::condition_variable called_off_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace vaultq::cli
