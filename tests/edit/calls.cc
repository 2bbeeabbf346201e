#include "tests/edit/calls.h"

#include <sys/types.h>

#include <cerrno>
#include <utility>

namespace vaultq::testing {
namespace {

thread_local std::function<int(std::string_view)> hook;

bool Fails(std::string_view call) {
  if (!hook) return false;
  // The hook's own calls are not intercepted.
  auto before = std::exchange(hook, nullptr);
  const int error = before(call);
  hook = std::move(before);
  errno = error;
  return error != 0;
}

}  // namespace

Interception::Interception(std::function<int(std::string_view)> before) {
  hook = std::move(before);
}
Interception::~Interception() { hook = nullptr; }

// NOLINTBEGIN(bugprone-macro-parentheses): they are lists of parameters and arguments.
#define WRAP(name, parameters, arguments)  \
  extern "C" int __real_##name parameters; \
  extern "C" int __wrap_##name parameters { return Fails(#name) ? -1 : __real_##name arguments; }
// NOLINTEND(bugprone-macro-parentheses)

using Name = const char*;
WRAP(ftruncate, (int file, off_t size), (file, size))
WRAP(renameat, (int a, Name b, int c, Name d), (a, b, c, d))
WRAP(renameat2, (int a, Name b, int c, Name d, unsigned flags), (a, b, c, d, flags))
WRAP(linkat, (int a, Name b, int c, Name d, int flags), (a, b, c, d, flags))
WRAP(unlinkat, (int folder, Name name, int flags), (folder, name, flags))
WRAP(mkdirat, (int folder, Name name, mode_t mode), (folder, name, mode))

// No test cuts the power, so none need wait for the disk.
extern "C" int __wrap_fsync(int /*file*/) { return Fails("fsync") ? -1 : 0; }

// Under a hook it writes in two parts, so that a file can be left half written.
extern "C" ssize_t __real_pwrite(int file, const void* bytes, size_t size, off_t at);
extern "C" ssize_t __wrap_pwrite(int file, const void* bytes, size_t size, off_t at) {
  if (Fails("pwrite")) return -1;
  return __real_pwrite(file, bytes, hook && at == 0 ? (size + 1) / 2 : size, at);
}

}  // namespace vaultq::testing
