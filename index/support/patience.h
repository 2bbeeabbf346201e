// How long to wait for another writer.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <thread>

#include "parser/diagnostics.h"

namespace vaultq::index {

// Asked now and then during a wait; false ends it with an error. Empty waits for ever.
using KeepWaiting = std::function<bool()>;

// Calls `attempt` until it succeeds, at growing intervals.
template <typename Attempt>
void WaitUntil(Attempt attempt, const KeepWaiting& keep_waiting) {
  constexpr std::chrono::microseconds kLongestPause(8000);
  for (std::chrono::microseconds pause(250); !attempt();
       pause = std::min(2 * pause, kLongestPause)) {
    if (keep_waiting && !keep_waiting())
      throw Failure(Code::kCancelled, "gave up waiting for another writer of the index");
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace vaultq::index
