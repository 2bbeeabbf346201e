#include "index/store/store.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <atomic>
#include <limits>

#include "index/sqlite/checked_vfs.h"
#include "index/store/index_file.h"
#include "parser/diagnostics.h"

namespace vaultq::index {
namespace {

constexpr std::string_view kMemoryLabel = "in memory";

Connection OpenMemory(std::string name) {
  constexpr int kFlags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI;
  auto database = std::make_unique<Database>(name, kFlags, nullptr, std::string(kMemoryLabel));
  database->RunScript("PRAGMA temp_store = MEMORY");
  return {std::move(database), std::move(name)};
}

Connection CreateMemory() {
  static std::atomic<int> count;
  Connection connection = OpenMemory(fmt::format("file:/vaultq-{}?vfs=memdb", ++count));
  sqlite3_int64 most_bytes = std::numeric_limits<std::int32_t>::max();
  sqlite3_file_control(connection.database->handle(), "main", SQLITE_FCNTL_SIZE_LIMIT, &most_bytes);
  return connection;
}

}  // namespace

Transaction::~Transaction() {
  if (!connection_.database) return;
  try {
    database().InterruptWith(nullptr);
    if (sqlite3_get_autocommit(database().handle()) == 0) database().Run("ROLLBACK");
    store_.Release(std::move(connection_));
  } catch (const std::exception&) {
    // Closing the connection rolls back too.
  }
}

void Transaction::Commit(const IndexState& state) {
  if (state != state_) WriteState(database(), state);
  database().Run("COMMIT");
}

bool Store::IsCurrent(const Connection& connection) const {
  if (!connection.database) return false;
  if (!connection.memory_name.empty()) return connection.memory_name == memory_owner_.memory_name;
  return connection.path == location_.path && !HasMoved(*connection.database);
}

bool Store::IsDamaged() {
  const std::lock_guard lock(mutex_);
  return IsCurrent(damaged_);
}

std::string Store::Label() {
  const std::lock_guard lock(mutex_);
  return location_.path.empty() ? std::string(kMemoryLabel) : location_.path;
}

Connection Store::Acquire(std::string& problem) {
  const std::lock_guard lock(mutex_);
  if (IsCurrent(damaged_)) {
    problem = "is damaged";
    return {};
  }
  damaged_ = {};
  while (!idle_.empty()) {
    Connection connection = std::move(idle_.back());
    idle_.pop_back();
    if (IsCurrent(connection)) return connection;
  }
  if (!location_.path.empty())
    return {.database = OpenIndexFile(location_, problem), .path = location_.path};
  return memory_owner_.database ? OpenMemory(memory_owner_.memory_name) : Connection();
}

void Store::Release(Connection connection) {
  const std::lock_guard lock(mutex_);
  if (!connection.database->damaged()) {
    idle_.push_back(std::move(connection));
  } else if (IsCurrent(connection)) {
    damaged_ = std::move(connection);
  }
}

std::optional<Transaction> Store::Begin(bool write, std::string& problem) {
  while (true) {
    Transaction transaction(*this);
    transaction.connection_ = Acquire(problem);
    if (!transaction.connection_.database) return std::nullopt;
    Database& database = transaction.database();
    const bool in_memory = !transaction.connection_.memory_name.empty();
    if (in_memory && write) transaction.writing_ = std::unique_lock(gate_);
    if (in_memory && !write) transaction.reading_ = std::shared_lock(gate_);
    // A file that was replaced while we opened it may have been paired with its successor's log.
    const auto was_replaced = [&] { return !in_memory && HasMoved(database); };
    try {
      database.Run("PRAGMA journal_size_limit = 0");
      if (write) {
        database.GrowCache();
        database.RunScript("PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON");
      } else if (!in_memory) {
        database.StartWithSmallCache(ReadsOf(database.handle()));
      }
      database.Run(write ? "BEGIN IMMEDIATE" : "BEGIN");
      transaction.state_ = ReadState(database);
      Connection& connection = transaction.connection_;
      if (!in_memory && !connection.files) connection.files = IndexFiles::At(connection.path);
      if (!was_replaced()) return transaction;
    } catch (const Failure&) {
      if (!database.damaged() && !was_replaced()) throw;
    }
  }
}

std::optional<Transaction> Store::Read(std::string& problem) { return Begin(false, problem); }

std::optional<Transaction> Store::Write(const WriteLock& /*lock*/, std::string& problem) {
  return Begin(true, problem);
}

// Only a writer changes `location_`, so writers may read it without the mutex.
WriteLock Store::Lock(const KeepWaiting& keep_waiting) {
  WriteLock lock;
  if (!location_.path.empty())
    lock.file = LockIndexFile(location_, keep_waiting, on_wait_, lock.waited);
  return lock;
}

bool Store::Inspect() {
  lost_files_ = false;
  if (location_.path.empty()) return true;
  if (!RestoreFolder(location_)) return false;
  const std::lock_guard lock(mutex_);
  if (idle_.empty()) return true;
  const IndexFiles files = IndexFiles::At(location_.path);
  std::erase_if(idle_, [this](const Connection& connection) { return !IsCurrent(connection); });
  for (Connection& connection : idle_) {
    const IndexFiles before = connection.files.value_or(files);
    connection.files = files;
    // Others would start a second log for the same database.
    if (before.logs != files.logs) {
      damaged_ = std::move(connection);
    } else if (before.last_write != files.last_write) {
      // It may have been overwritten, which SQLite does not notice in pages that it has cached.
      sqlite3_db_release_memory(connection.database->handle());
    }
  }
  return true;
}

void Store::Relocate(IndexLocation location) {
  const std::lock_guard lock(mutex_);
  location_ = std::move(location);
  memory_owner_ = {};
  idle_.clear();
  damaged_ = {};
}

void Store::Replace(const WriteLock& writing, const std::function<void(Database&)>& fill) {
  const auto build = [&fill](Database& database) {
    database.RunScript("PRAGMA secure_delete = ON; BEGIN");
    CreateTables(database);
    fill(database);
    database.Run("COMMIT");
  };
  Connection memory;
  if (!writing.file) {
    memory = CreateMemory();
    build(*memory.database);
  } else {
    try {
      std::unique_ptr<Database> draft = CreateDraft(location_.path);
      build(*draft);
      InstallDraft(std::move(draft), location_.path, *writing.file);
    } catch (...) {
      lost_files_ = !writing.file->IsInPlace();
      if (!lost_files_) DiscardDraft(location_.path);
      throw;
    }
  }
  const std::lock_guard lock(mutex_);
  memory_owner_ = std::move(memory);
  idle_.clear();
}

void Store::MoveToMemory() {
  if (location_.path.empty()) return;
  Connection memory;
  std::string problem;
  if (std::optional<Transaction> original = Read(problem)) {
    memory = CreateMemory();
    original->database().Run("COMMIT");
    original->database().Run("VACUUM INTO ?", memory.memory_name);
  }
  const std::lock_guard lock(mutex_);
  location_ = {};
  memory_owner_ = std::move(memory);
  idle_.clear();
}

}  // namespace vaultq::index
