#include "engine/api/live/worker.h"

#include <csignal>

namespace vaultq::engine {
namespace {

// A new thread inherits the mask of the one that starts it.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t blocked;
    sigfillset(&blocked);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&blocked, fault);
    pthread_sigmask(SIG_BLOCK, &blocked, &before_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_;
};

}  // namespace

Worker::~Worker() {
  Join();
  if (thread_.joinable()) thread_.detach();
}

void Worker::Start(std::function<void()> body) {
  const std::lock_guard lock(mutex_);
  if (thread_.joinable()) return;
  const SignalsBlocked blocked;
  thread_ = std::thread([this, body = std::move(body)] {
    id_ = std::this_thread::get_id();
    body();
  });
}

void Worker::Join() {
  if (IsThisThread()) return;
  const std::lock_guard lock(mutex_);
  if (thread_.joinable()) thread_.join();
  id_ = std::thread::id();  // The system may give it to another.
}

}  // namespace vaultq::engine
