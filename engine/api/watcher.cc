// The handle to a watcher, and its thread.
#include "engine/api/live/watch_loop.h"
#include "engine/api/state.h"

namespace vaultq {

struct VAULTQ_HIDDEN Watcher::State {
  ~State() {
    if (loop) loop->Stop();
  }

  std::shared_ptr<engine::WatchLoop> loop;
  engine::Worker worker;
};

Watcher::Watcher() = default;
Watcher::Watcher(std::unique_ptr<State> state) : state_(std::move(state)) {}
Watcher::Watcher(Watcher&& other) noexcept = default;
Watcher& Watcher::operator=(Watcher&& other) noexcept = default;
Watcher::~Watcher() = default;

void Watcher::Stop() const {
  if (!state_) return;
  state_->loop->Stop();
  state_->worker.Join();
}

Result<Watcher> Vault::Watch(WatchOptions options) const {
  return Guarded([&] {
    auto state = std::make_unique<Watcher::State>();
    state->loop =
        std::make_shared<engine::WatchLoop>(std::shared_ptr<index::Index>(state_, &state_->index),
                                            state_->notifier, std::move(options));
    state->worker.Start([loop = state->loop] {
      while (!loop->stopped()) {
        const Status status = Guarded([&] { loop->HandleNextChange(); });
        if (!status) loop->Recover(status.error());
      }
    });
    return Watcher(std::move(state));
  });
}

}  // namespace vaultq
