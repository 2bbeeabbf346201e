// A vault's index, as the engine sees it. Any thread may call any method; errors are thrown.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "index/store/store.h"
#include "index/support/log.h"
#include "index/update/memory_pages.h"
#include "vaultq/index_options.h"

namespace vaultq::index {

class Index {
 public:
  using Warn = std::function<void(const Diagnostic&)>;

  // Touches nothing yet. `root` is a real path, or empty for a vault with no folder.
  Index(std::string root, OpenOptions options);

  const std::string& root() const { return root_; }
  const OpenOptions& options() const { return options_; }
  const Log& log() const { return log_; }

  RefreshReport Refresh(const RefreshOptions& options);

  // A snapshot of the index as it is, unless that cannot be trusted or lacks the pages put since:
  // then it is refreshed first, and `warn` hears that refresh's warnings.
  Transaction Read(const Warn& warn);

  // Makes the full-text index, if there is none. From then on every refresh maintains it.
  void BuildFullText();

  // They take effect at the next Refresh or Read.
  MemoryPages& memory_pages() { return memory_pages_; }

 private:
  Store& OpenStore();
  std::unique_lock<std::mutex> TakeTurnToWrite();

  const std::string root_;
  const OpenOptions options_;
  const Log log_;
  MemoryPages memory_pages_;

  std::mutex open_mutex_;
  std::unique_ptr<Store> store_;
  std::mutex write_mutex_;
  std::vector<Diagnostic> notices_;  // From opening the store, for the first refresh to report.
};

}  // namespace vaultq::index
