// `vaultq mcp` and its transport: one JSON message a line. Tool calls take turns on a second
// thread, so that this one can hear pings and cancellations meanwhile.
#include <array>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/mcp/protocol.h"
#include "engine/cli/platform/system.h"
#include "engine/cli/session/session.h"

namespace vaultq::cli {
namespace {

constexpr std::size_t kMostMessageBytes = std::size_t{4} << 20;

// Calls `on_line` until it returns false. A line that is too long is cut one byte past the limit.
void ReadLines(const std::function<bool(std::string_view)>& on_line) {
  std::array<char, std::size_t{64} << 10> buffer;
  std::string line;
  while (true) {
    const std::ptrdiff_t size = ReadSome(kStandardInput, buffer);
    if (size <= 0) break;
    for (const char c : std::string_view(buffer.data(), size)) {
      if (c == '\n') {
        if (!on_line(std::exchange(line, {}))) return;
      } else if (line.size() <= kMostMessageBytes) {
        line += c;
      }
    }
  }
  on_line(line);
}

class Server {
 public:
  Server(mcp::Toolbox tools, Stream& out) : tools_(std::move(tools)), out_(out) {}

  void Run() {
    std::thread worker([this] { Work(); });
    ReadLines([this](std::string_view line) {
      Receive(line);
      const std::lock_guard lock(out_mutex_);
      return out_.error() == 0;
    });
    Queue({});
    worker.join();
  }

 private:
  struct Job {
    Value message;  // Null ends the work.
    Cancellation cancellation;
  };

  void Receive(std::string_view line) {
    if (line.find_first_not_of(" \t\r") == line.npos) return;
    if (line.size() > kMostMessageBytes) return Send(mcp::Unreadable("the message is over 4 MiB"));
    const Result<Value> message = FromJson(line);
    if (!message) return Send(mcp::Unreadable(message.error().message));
    const Value& method = (*message)["method"];
    if (method == "notifications/cancelled") Cancel((*message)["params"]["requestId"]);
    if (method == "tools/call" || message->is_list()) return Queue({*message});
    Send(mcp::Respond(*message, tools_, Cancellation()));
  }

  void Cancel(const Value& id) {
    const std::lock_guard lock(jobs_mutex_);
    for (const Job& job : jobs_) {
      if (!id.is_null() && job.message["id"] == id) job.cancellation.Cancel();
    }
  }

  void Queue(Job job) {
    const std::lock_guard lock(jobs_mutex_);
    jobs_.push_back(std::move(job));
    has_jobs_.notify_one();
  }

  void Work() {
    std::unique_lock lock(jobs_mutex_);
    while (true) {
      has_jobs_.wait(lock, [this] { return !jobs_.empty(); });
      const Job job = jobs_.front();
      if (job.message.is_null()) return;
      lock.unlock();
      const Value response = mcp::Respond(job.message, tools_, job.cancellation);
      if (!job.cancellation.cancelled()) Send(response);
      lock.lock();
      jobs_.pop_front();
    }
  }

  void Send(const Value& message) {
    if (message.is_null()) return;
    const std::lock_guard lock(out_mutex_);
    out_.Write(ToJson(message) + '\n');
    out_.Flush();
  }

  const mcp::Toolbox tools_;
  std::mutex jobs_mutex_;
  std::condition_variable has_jobs_;
  std::deque<Job> jobs_;  // The first is under way.
  std::mutex out_mutex_;
  Stream& out_;
};

}  // namespace

int RunMcp(Session& session) {
  mcp::Toolbox tools{.vault = session.UsableVault(),
                     .options = session.plain_options(),
                     .refresh = !session.arguments().no_refresh};
  Server(std::move(tools), session.out()).Run();
  return kExitSuccess;
}

}  // namespace vaultq::cli
