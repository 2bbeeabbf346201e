// The file system calls that indexing needs. Those that only Linux has are used here alone.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

namespace vaultq::index {

// An open file descriptor, or a negative number for none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

// Times are nanoseconds since 1970.
struct FileStatus {
  std::uint32_t mode = 0;
  std::int64_t size = 0;
  std::int64_t modified = 0;
  std::int64_t changed = 0;  // ctime, which no program can set.
  std::int64_t created = 0;  // `modified` where the file system does not record it.
  std::int64_t device = 0;
  std::int64_t inode = 0;
};

// These leave the cause of a failure in errno. `name` is relative to the descriptor `folder`.
std::optional<FileStatus> StatusOf(int folder, const char* name, bool follow_symlink);
// Reads a regular file, failing with EFBIG past `most_bytes`. Never blocks on a FIFO.
std::optional<std::string> ReadFile(int folder, const char* name, bool follow_symlink,
                                    std::size_t most_bytes);
std::optional<std::string> RealPath(const std::string& path);

std::string ErrorText(int error_number);
std::int64_t NanosecondsNow();

}  // namespace vaultq::index
