// The environment and files, through POSIX.
#include "engine/cli/system.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>

#include "engine/cli/errors.h"

namespace vaultq::cli {
namespace {

// After a failed read or write. A parent may have left a shared descriptor non-blocking.
bool WorthRetrying(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd waiting{.fd = descriptor, .events = event};
  poll(&waiting, 1, -1);
  return true;
}

}  // namespace

std::optional<std::string> Environment(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

std::optional<std::string> ReadFile(const std::string& path) {
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return std::nullopt;
  std::string text;
  ssize_t size = 0;
  do {
    char block[16384];
    size = read(descriptor, block, sizeof block);
    if (size > 0) text.append(block, size);
  } while (size > 0 || (size < 0 && WorthRetrying(descriptor, POLLIN)));
  const int error = errno;
  close(descriptor);
  errno = error;
  if (size < 0) return std::nullopt;
  return text;
}

bool WriteAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (!WorthRetrying(descriptor, POLLOUT)) {
      return false;
    }
  }
  return true;
}

std::string RealPath(const std::string& path) {
  char resolved[PATH_MAX];
  return realpath(path.c_str(), resolved) != nullptr ? resolved : "";
}

bool IsWithin(std::string_view path, std::string_view folder) {
  return !folder.empty() && path.starts_with(folder) &&
         (path.size() == folder.size() || folder == "/" || path[folder.size()] == '/');
}

void FailOnFile(std::string_view action, std::string_view path) {
  const char* reason = std::strerror(errno);
  Fail(Code::kVault, fmt::format("cannot {} '{}': {}", action, path, reason));
}

}  // namespace vaultq::cli
