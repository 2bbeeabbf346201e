#include "engine/api/live/notifier.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <map>
#include <utility>

#include "engine/language/calendar/dates.h"

namespace vaultq::engine {
namespace {

using std::chrono::system_clock;

calendar::WallTime LocalTime() {
  return calendar::WallTimeOf(calendar::LocalDate(system_clock::now()));
}

// Days start on a whole local minute, whatever the clock or the zone does meanwhile.
system_clock::time_point NextMinute() {
  const auto now = std::chrono::floor<std::chrono::seconds>(system_clock::now());
  return now + std::chrono::seconds(60 - LocalTime().second());
}

}  // namespace

int LocalDay() { return static_cast<int>(LocalTime().day.time_since_epoch().count()); }

struct Notifier::Shared {
  struct Listener {
    std::shared_ptr<const std::function<void()>> call;
    unsigned long long heard = 0;  // The last `version` that it has finished looking at.
  };

  void Run() {
    std::unique_lock lock(mutex);
    int day = LocalDay();
    while (!stopping) {
      if (const int today = LocalDay(); std::exchange(day, today) != today) ++version;
      // The one that has waited longest goes first, so that none starves.
      const auto next = std::ranges::min_element(
          listeners, {}, [](const auto& entry) { return entry.second.heard; });
      if (next == listeners.end()) {
        changed.wait(lock);
      } else if (next->second.heard == version) {
        changed.wait_until(lock, NextMinute());
      } else {
        Call(next->first, lock);
      }
    }
  }

  void Call(Id id, std::unique_lock<std::mutex>& lock) {
    const auto looked_at = version;
    auto call = listeners.at(id).call;
    running = id;
    lock.unlock();
    (*call)();
    call.reset();  // This may close the vault, and so destroy the Notifier.
    lock.lock();
    running = 0;
    if (const auto found = listeners.find(id); found != listeners.end())
      found->second.heard = looked_at;
    changed.notify_all();
  }

  std::mutex mutex;  // Guards the rest.
  std::condition_variable changed;
  std::map<Id, Listener> listeners;
  Id last_id = 0;
  Id running = 0;
  unsigned long long version = 1;
  bool stopping = false;
};

Notifier::Notifier() : shared_(std::make_shared<Shared>()) {}

Notifier::~Notifier() {
  const std::lock_guard lock(shared_->mutex);
  shared_->stopping = true;
  shared_->changed.notify_all();
}

Notifier::Id Notifier::Add(std::function<void()> listener) {
  worker_.Start([shared = shared_] { shared->Run(); });
  auto call = std::make_shared<const std::function<void()>>(std::move(listener));
  const std::lock_guard lock(shared_->mutex);
  shared_->listeners[++shared_->last_id].call = std::move(call);
  shared_->changed.notify_all();
  return shared_->last_id;
}

void Notifier::Remove(Id id) {
  decltype(Shared::listeners)::node_type removed;  // Holds the app's objects, so dies unlocked.
  std::unique_lock lock(shared_->mutex);
  removed = shared_->listeners.extract(id);
  shared_->changed.notify_all();
  if (!worker_.IsThisThread()) shared_->changed.wait(lock, [&] { return shared_->running != id; });
}

void Notifier::NotifyAll() {
  const std::lock_guard lock(shared_->mutex);
  ++shared_->version;
  shared_->changed.notify_all();
}

void Notifier::Wait(Id id) {
  if (worker_.IsThisThread()) return;
  std::unique_lock lock(shared_->mutex);
  shared_->changed.wait(lock, [&, version = shared_->version] {
    const auto found = shared_->listeners.find(id);
    return found == shared_->listeners.end() || found->second.heard >= version;
  });
}

}  // namespace vaultq::engine
