#include "index/support/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>

#include <mutex>

namespace vaultq::index {
namespace {

// Hands messages to the host, one at a time.
class HostSink final : public spdlog::sinks::base_sink<std::mutex> {
 public:
  explicit HostSink(const OpenOptions& options) : log_(options.log) {}

 private:
  void sink_it_(const spdlog::details::log_msg& message) override {
    log_(message.level == spdlog::level::debug ? LogLevel::kDebug : LogLevel::kInfo,
         {message.payload.data(), message.payload.size()});
  }
  void flush_() override {}

  decltype(OpenOptions::log) log_;
};

}  // namespace

Log::Log(const OpenOptions& options) {
  if (!options.log) return;
  // The logger stays out of spdlog's registry, which belongs to the host.
  logger_ = std::make_shared<spdlog::logger>("vaultq", std::make_shared<HostSink>(options));
  logger_->set_level(spdlog::level::debug);
  logger_->set_error_handler([](const std::string&) {});  // The default one prints.
}

void Log::Write(LogLevel level, std::string_view message) const {
  logger_->log(level == LogLevel::kDebug ? spdlog::level::debug : spdlog::level::info,
               spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace vaultq::index
