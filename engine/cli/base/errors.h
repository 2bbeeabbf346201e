// The two ways a command fails. main() prints them and picks the exit status.
#pragma once

#include <cerrno>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "vaultq/diagnostic.h"

namespace vaultq::cli {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitError = 1;
inline constexpr int kExitUsage = 2;

// Something is wrong with the query, the vault or the index.
struct CommandError {
  Diagnostic diagnostic;
  std::string origin;  // What to call the text that the diagnostic points into.
};

// Something is wrong with the command line.
struct UsageError {
  std::string message;
  std::string hint;
};

template <typename T>
T Must(Result<T> result, std::string_view origin = "query") {
  if (!result) throw CommandError{result.error(), std::string(origin)};
  return *std::move(result);
}

[[noreturn]] inline void Fail(Code code, std::string message, std::string hint = {}) {
  throw CommandError{{.code = code, .message = std::move(message), .hint = std::move(hint)}};
}

// Fails the command with "cannot ACTION 'PATH'" and errno's reason.
[[noreturn]] inline void FailOnFile(std::string_view action, std::string_view path) {
  const char* reason = std::strerror(errno);
  Fail(Code::kVault, "cannot " + std::string(action) + " '" + std::string(path) + "': " + reason);
}

}  // namespace vaultq::cli
