// The library's log, which goes nowhere unless the host gave a sink.
#pragma once

#include <fmt/core.h>

#include <memory>
#include <string_view>

#include "vaultq/index_options.h"

namespace spdlog {
class logger;
}

namespace vaultq::index {

class Log {
 public:
  explicit Log(const OpenOptions& options);

  template <typename... Arguments>
  void operator()(LogLevel level, fmt::format_string<Arguments...> format,
                  Arguments&&... arguments) const {
    if (logger_) Write(level, fmt::format(format, std::forward<Arguments>(arguments)...));
  }

 private:
  void Write(LogLevel level, std::string_view message) const;

  std::shared_ptr<spdlog::logger> logger_;
};

}  // namespace vaultq::index
