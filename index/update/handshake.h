// How a process learns from a watcher that the index is current, and so need not scan the vault.
//
// To connect to the socket beside the index is to ask. The system queues an event before the call
// that caused it returns, so all that was written before the question is in the watcher's queue.
// The watcher empties the queue, and at once says either why it is in doubt or that it has heard.
// Then it commits what the events named, and sends a proof: a hash of the folder, limits, rules and
// contents that it vouches for. The asker believes it only if its own give the same hash.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "index/platform/local_socket.h"
#include "index/store/schema.h"
#include "index/support/log.h"

namespace vaultq::index {

// Nothing if there is no folder at `root`.
std::optional<std::string> ProofOf(const std::string& root, const IndexState& state);

// The proof, unless there is no watcher of the index file `index`, or it is slow or in doubt.
std::optional<std::string> AskWatcher(const std::string& index, const Log& log);

// The watcher's side. Of several watchers of one index, the first to come answers.
class Askers {
 public:
  // Does nothing while another watcher listens there, or if no socket can be made.
  void ListenBeside(const std::string& index);
  bool IsListening() const { return listener_ && listener_->IsInPlace(); }
  void StopListening();
  int descriptor() const { return listener_ ? listener_->descriptor() : -1; }

  // Lets in those who have asked so far. What follows concerns them alone.
  void Admit();
  bool empty() const { return admitted_.empty(); }
  void Acknowledge();
  // These two end the handshake.
  void Decline(std::string_view doubt);
  void Prove(const std::string& proof);

 private:
  std::optional<LocalListener> listener_;
  std::vector<LocalConnection> admitted_;
};

}  // namespace vaultq::index
