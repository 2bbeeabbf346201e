// The thread that tells a vault's listeners to look again: after a change, and on a new day.
#pragma once

#include <functional>
#include <memory>

#include "engine/api/live/worker.h"

namespace vaultq::engine {

// Any thread may call any method, also from inside a listener. Changes that come while a listener
// runs are merged into one further call.
class Notifier {
 public:
  using Id = unsigned long long;

  Notifier();
  ~Notifier();

  // The listener is called once to begin with. It must not throw.
  Id Add(std::function<void()> listener);
  // Waits for the listener if it is running on another thread.
  void Remove(Id id);
  void NotifyAll();
  // Waits until the listener has looked at all that it was notified of so far.
  void Wait(Id id);

 private:
  struct Shared;

  const std::shared_ptr<Shared> shared_;
  Worker worker_;
};

// Changes when the local date does.
int LocalDay();

}  // namespace vaultq::engine
