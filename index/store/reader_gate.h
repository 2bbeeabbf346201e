// Keeps readers and a writer apart, for an index in memory, which has no write-ahead log.
#pragma once

#include <condition_variable>
#include <mutex>
#include <set>
#include <thread>

namespace vaultq::index {

// Unlike std::shared_mutex, a waiting writer holds back new readers, so it cannot starve, and a
// thread that is reading may start another read. The caller allows only one writer at a time.
class ReaderGate {
 public:
  void lock_shared() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock,
                  [this] { return !writing_ || readers_.contains(std::this_thread::get_id()); });
    readers_.insert(std::this_thread::get_id());
  }
  void unlock_shared() {
    const std::lock_guard lock(mutex_);
    readers_.erase(readers_.find(std::this_thread::get_id()));
    changed_.notify_all();
  }
  void lock() {
    std::unique_lock lock(mutex_);
    writing_ = true;
    changed_.wait(lock, [this] { return readers_.empty(); });
  }
  void unlock() {
    const std::lock_guard lock(mutex_);
    writing_ = false;
    changed_.notify_all();
  }

  bool IsThisThreadReading() {
    const std::lock_guard lock(mutex_);
    return readers_.contains(std::this_thread::get_id());
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::multiset<std::thread::id> readers_;
  bool writing_ = false;
};

}  // namespace vaultq::index
