#include "engine/api/live/watch_loop.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "engine/api/live/worker.h"
#include "engine/api/state.h"
#include "index/update/refresh.h"

namespace vaultq::engine {
namespace {

using std::chrono::milliseconds;

// Long enough to see a save of several steps as one change, too short for anyone to notice.
constexpr milliseconds kQuiet{3};
// A burst, or a file that stays open, delays a refresh by no more than this.
constexpr milliseconds kLongestDelay{100};
constexpr milliseconds kLongestInterval = std::chrono::hours(24);
// Past this, looking at everything is no slower.
constexpr std::size_t kMostPaths = 1000;

Diagnostic PollingNotice(int error) {
  const bool ran_out = error == ENOSPC || error == EMFILE;
  const std::string cause = ran_out ? "no more watches are allowed" : index::ErrorText(error);
  return {.code = Code::kVault,
          .severity = Severity::kWarning,
          .message = fmt::format("cannot watch every folder ({}), so polling instead", cause),
          .hint = ran_out ? "exclude some folders, or raise the limits in fs.inotify" : ""};
}

}  // namespace

WatchLoop::WatchLoop(Vault vault, const OpenOptions& open_options, WatchOptions options)
    : vault_(std::move(vault)),
      open_options_(open_options),
      options_(std::move(options)),
      polls_(options_.poll) {
  if (vault_.root().empty()) throw Failure(Code::kMisuse, "this vault has no folder to watch");
  if (options_.poll_interval <= milliseconds(0))
    throw Failure(Code::kInvalidArgument, "the polling interval must be positive");
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0)
    throw Failure(Code::kVault, "cannot watch the vault: " + index::ErrorText(errno));
  stop_reader_ = index::Descriptor(ends[0]);
  stop_writer_ = index::Descriptor(ends[1]);
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  Update();
}

void WatchLoop::Stop() {
  if (stopped_.exchange(true)) return;
  while (write(stop_writer_.get(), "", 1) < 0 && errno == EINTR) {
  }
}

// False if the deadline came first, or the loop was stopped.
bool WatchLoop::ReadEventsUntil(std::optional<Clock::time_point> deadline) {
  milliseconds timeout(-1);
  if (deadline) {
    timeout = std::chrono::ceil<milliseconds>(*deadline - Clock::now());
    if (timeout <= milliseconds(0)) return false;
  }
  std::array<pollfd, 2> waited = {pollfd{stop_reader_.get(), POLLIN},
                                  pollfd{tree_ ? tree_->descriptor() : -1, POLLIN}};
  if (poll(waited.data(), waited.size(), static_cast<int>(timeout.count())) == 0) return false;
  if (tree_ && waited[1].revents != 0) tree_->ReadEvents();
  return !stopped_;
}

void WatchLoop::AwaitChanges() {
  std::optional<Clock::time_point> next_poll;
  if (!tree_ || !tree_->symlinks().empty())
    next_poll = Clock::now() + std::min(options_.poll_interval, kLongestInterval);
  while (!tree_ || !tree_->has_changes()) {
    if (!ReadEventsUntil(next_poll)) return;
  }
  const Clock::time_point latest = Clock::now() + kLongestDelay;
  while (tree_ &&
         ReadEventsUntil(tree_->is_being_written() ? latest
                                                   : std::min(latest, Clock::now() + kQuiet))) {
  }
}

// None stands for the whole vault.
std::vector<std::string> WatchLoop::PathsToRefresh() {
  if (polls_) return {};
  const index::VaultSettings settings(vault_.root(), open_options_);
  std::vector<std::string> paths;
  if (tree_ && !tree_->is_stale() && rules_ == settings.rules) {
    paths = tree_->TakeChanges();
    paths.insert(paths.end(), tree_->symlinks().begin(), tree_->symlinks().end());
  } else {
    tree_.emplace(settings.MakeScanRules(), options_.max_folders);
    rules_ = settings.rules;
  }
  const int failure = tree_->failure();
  if (failure != 0 || tree_->is_stale()) tree_.reset();
  if (failure != 0) {
    polls_ = true;
    Tell(PollingNotice(failure));
  }
  if (!tree_ || paths.size() > kMostPaths) paths.clear();
  return paths;
}

void WatchLoop::Update() {
  const RefreshReport report = OrThrow(vault_.Refresh(
      {.paths = PathsToRefresh(), .progress = [this](auto...) { return !stopped_; }}));
  last_error_.clear();
  bool has_changed = false;
  for (const auto* files : {&report.added, &report.changed, &report.removed}) {
    for (const std::string& file : *files) told_.erase(file);
    has_changed |= !files->empty();
  }
  for (const Diagnostic& warning : report.warnings) {
    if (told_[warning.file].insert(Format(warning)).second) Tell(warning);
  }
  if (has_changed && !stopped_) CallApp(options_.on_change, report);
}

void WatchLoop::Tell(const Diagnostic& problem) {
  if (!stopped_) CallApp(options_.on_problem, problem);
}

void WatchLoop::Run() {
  while (!stopped_) {
    const Status status = Guarded([this] {
      AwaitChanges();
      if (!stopped_) Update();
    });
    if (status) continue;
    tree_.reset();  // What it reported is not in the index, so the next try starts afresh.
    const std::string& message = status.error().message;
    if (std::exchange(last_error_, message) != message) Tell(status.error());
  }
}

}  // namespace vaultq::engine
