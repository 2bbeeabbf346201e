#include "tests/faults/failing_vfs.h"

#include <sqlite3.h>

#include <map>

namespace vaultq::testing {
namespace {

struct Methods {
  sqlite3_io_methods base;
  const sqlite3_io_methods* inner;
};

FailingVfs* active = nullptr;

sqlite3_vfs* SystemVfs() {
  static sqlite3_vfs* const vfs = sqlite3_vfs_find(nullptr);
  return vfs;
}

// The layer above replaces a file's `pMethods`, so the inner ones are kept by file.
std::map<sqlite3_file*, Methods>& MethodsByFile() {
  static std::map<sqlite3_file*, Methods> methods;
  return methods;
}

template <auto kMethod, typename... Arguments>
int Failing(sqlite3_file* file, Arguments... arguments) {
  const int status = active != nullptr ? active->NextStatus() : SQLITE_OK;
  return status != SQLITE_OK ? status : (MethodsByFile()[file].inner->*kMethod)(file, arguments...);
}

int Open(sqlite3_vfs* /*self*/, const char* name, sqlite3_file* file, int flags, int* out_flags) {
  const int status = SystemVfs()->xOpen(SystemVfs(), name, file, flags, out_flags);
  if (status != SQLITE_OK) return status;
  Methods& methods = MethodsByFile()[file] = {*file->pMethods, file->pMethods};
  methods.base.xWrite = Failing<&sqlite3_io_methods::xWrite>;
  methods.base.xSync = Failing<&sqlite3_io_methods::xSync>;
  methods.base.xTruncate = Failing<&sqlite3_io_methods::xTruncate>;
  file->pMethods = &methods.base;
  return SQLITE_OK;
}

}  // namespace

FailingVfs::FailingVfs(int successes, int error, bool persists)
    : successes_(successes), error_(error), persists_(persists) {
  static sqlite3_vfs vfs = *SystemVfs();
  vfs.zName = "failing";
  vfs.xOpen = Open;
  sqlite3_vfs_register(&vfs, /*makeDflt=*/1);
  active = this;
}

FailingVfs::~FailingVfs() {
  active = nullptr;
  sqlite3_vfs_register(SystemVfs(), /*makeDflt=*/1);
}

int FailingVfs::NextStatus() {
  --successes_;
  return successes_ == -1 || (has_failed() && persists_) ? error_ : SQLITE_OK;
}

}  // namespace vaultq::testing
