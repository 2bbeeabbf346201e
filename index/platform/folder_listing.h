// The entries of one folder.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace vaultq::index {

// Copies share one open folder, which only one thread may read on in.
class FolderListing {
 public:
  struct Entry {
    std::string_view name;    // Good until the next entry. "." and ".." are among them.
    bool is_regular = false;  // False also where the file system does not say.
  };

  // A failure leaves its cause in errno.
  static std::optional<FolderListing> Open(const std::string& path);

  // After the last entry errno is 0, or the reason why there are no more.
  std::optional<Entry> Next() const;
  int descriptor() const;  // For StatusOf and ReadFile.

 private:
  explicit FolderListing(std::shared_ptr<void> folder) : folder_(std::move(folder)) {}

  std::shared_ptr<void> folder_;
};

}  // namespace vaultq::index
