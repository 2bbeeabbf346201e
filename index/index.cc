#include "index/index.h"

#include "index/search/full_text.h"
#include "index/update/refresh.h"
#include "parser/diagnostics.h"

namespace vaultq::index {
namespace {

// Each attempt fails only if the index breaks, or another process swaps it, at that very moment.
constexpr int kMostAttempts = 10;

}  // namespace

Index::Index(std::string root, OpenOptions options)
    : root_(std::move(root)), options_(std::move(options)), log_(options_) {}

Store& Index::OpenStore() {
  const std::lock_guard lock(open_mutex_);
  if (!store_) store_ = std::make_unique<Store>(LocateIndex(root_, options_, notices_));
  return *store_;
}

std::unique_lock<std::mutex> Index::TakeTurnToWrite() {
  if (OpenStore().IsThisThreadBlockingWrites()) {
    throw Failure(Code::kMisuse, "an index in memory cannot be changed from inside a run on it");
  }
  return std::unique_lock(write_mutex_);
}

RefreshReport Index::Refresh(const RefreshOptions& options) {
  Store& store = OpenStore();
  const std::unique_lock turn = TakeTurnToWrite();
  const MemoryPages::View memory = memory_pages_.Look();
  for (int attempt = 1;; ++attempt) {
    try {
      if (!memory.files.empty()) store.MoveToMemory();
      RefreshReport report = RefreshStore(store, {root_, options_}, memory, options, log_);
      memory_pages_.MarkIndexed(memory);
      report.warnings.insert(report.warnings.begin(), notices_.begin(), notices_.end());
      notices_.clear();
      return report;
    } catch (const Failure&) {
      if (!store.IsDamaged() || attempt == kMostAttempts) throw;
    }
  }
}

Transaction Index::Read(const Warn& warn) {
  Store& store = OpenStore();
  const auto refresh = [&](const RefreshOptions& options) {
    for (const Diagnostic& warning : Refresh(options).warnings) {
      if (warn) warn(warning);
    }
  };
  if (memory_pages_.HasUnindexed() && !store.IsThisThreadBlockingWrites()) {
    const std::vector<std::string> paths = memory_pages_.Look().unindexed;
    if (!paths.empty()) refresh({.paths = paths});
  }
  const auto read_if_trusted = [&]() -> std::optional<Transaction> {
    const VaultSettings settings(root_, options_);
    std::string problem;
    std::optional<Transaction> reading = store.Read(problem);
    if (!reading) return std::nullopt;
    const IndexState& state = reading->state();
    if (state.identity != settings.identity || state.rules != settings.rules) return std::nullopt;
    return reading;
  };
  for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
    if (auto reading = read_if_trusted()) return std::move(*reading);
    {
      // Another thread may be putting a new index in place, which then needs no refresh.
      const std::unique_lock turn = TakeTurnToWrite();
      if (auto reading = read_if_trusted()) return std::move(*reading);
    }
    refresh({});
  }
  throw Failure(Code::kIndex,
                fmt::format("the index {} keeps being replaced by one for another vault or other "
                            "ignore rules",
                            store.Label()),
                "give each its own --index");
}

void Index::BuildFullText() {
  Store& store = OpenStore();
  const std::unique_lock turn = TakeTurnToWrite();
  const WriteLock lock = store.Lock();
  std::string problem;
  try {
    std::optional<Transaction> writing = store.Write(lock, problem);
    if (!writing || writing->state().has_full_text) return;
    log_(LogLevel::kInfo, "building the full-text index");
    FullText(writing->database()).Build();
    IndexState state = writing->state();
    state.has_full_text = true;
    writing->Commit(state);
  } catch (const Failure&) {
    if (!store.IsDamaged()) throw;  // Otherwise the next Read rebuilds it.
  }
}

}  // namespace vaultq::index
