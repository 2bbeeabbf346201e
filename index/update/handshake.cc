#include "index/update/handshake.h"

#include <fmt/core.h>

#include <chrono>

#include "index/support/hash.h"

namespace vaultq::index {
namespace {

// All that a watcher which is busy or suspended costs.
constexpr std::chrono::milliseconds kTimeToHear{5};
// Longer, since a scan would find the same changes, and then wait for the watcher's lock.
constexpr std::chrono::milliseconds kTimeToCommit{200};
constexpr std::size_t kMostAdmitted = 64;

constexpr std::string_view kHeard = "heard";
constexpr std::string_view kDoubt = "doubt: ";

std::string SocketOf(const std::string& index) { return index + "-watch"; }

}  // namespace

std::optional<std::string> ProofOf(const std::string& root, const IndexState& state) {
  const std::optional<FileStatus> folder = StatusOf(root, false);
  if (!folder) return std::nullopt;
  return fmt::format("proof: {}", HashNumbers({kFormatVersion, folder->device, folder->inode,
                                               state.identity, state.rules, state.contents}));
}

std::optional<std::string> AskWatcher(const std::string& index, const Log& log) {
  const std::optional<LocalConnection> watcher = LocalConnection::To(SocketOf(index));
  if (!watcher) return std::nullopt;
  std::optional<std::string> answer = watcher->Receive(kTimeToHear);
  if (answer == kHeard) answer = watcher->Receive(kTimeToCommit);
  if (answer && !answer->starts_with(kDoubt)) return answer;
  log(LogLevel::kInfo, "scanning, as the watcher {}",
      answer ? "is in " + *answer : "did not answer in time");
  return std::nullopt;
}

void Askers::ListenBeside(const std::string& index) {
  listener_.reset();
  if (auto listener = LocalListener::At(SocketOf(index))) listener_.emplace(std::move(*listener));
}

void Askers::StopListening() {
  admitted_.clear();
  listener_.reset();
}

void Askers::Admit() {
  while (listener_ && admitted_.size() < kMostAdmitted) {
    std::optional<LocalConnection> asker = listener_->Accept();
    if (!asker) return;
    admitted_.push_back(std::move(*asker));
  }
}

void Askers::Acknowledge() {
  std::erase_if(admitted_, [](const LocalConnection& asker) { return !asker.Send(kHeard); });
}

void Askers::Decline(std::string_view doubt) {
  for (const LocalConnection& asker : admitted_) asker.Send(fmt::format("{}{}", kDoubt, doubt));
  admitted_.clear();
}

void Askers::Prove(const std::string& proof) {
  for (const LocalConnection& asker : admitted_) asker.Send(proof);
  admitted_.clear();
}

}  // namespace vaultq::index
