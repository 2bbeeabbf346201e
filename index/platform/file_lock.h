// A lock that processes take turns on. It is held until the object, or its process, is gone.
#pragma once

#include <optional>
#include <string>

#include "index/platform/files.h"

namespace vaultq::index {

// Failures leave their cause in errno.
class FileLock {
 public:
  // Creates the file if need be, for its owner alone. Does not lock it.
  static std::optional<FileLock> Open(std::string path);

  bool TryLock() const;  // Fails with EWOULDBLOCK while another holds it.
  bool Lock() const;

  // False once the file has been deleted or replaced: the lock then keeps no newcomer out.
  bool IsInPlace() const;

 private:
  FileLock(std::string path, Descriptor file) : path_(std::move(path)), file_(std::move(file)) {}

  std::string path_;
  Descriptor file_;
};

}  // namespace vaultq::index
