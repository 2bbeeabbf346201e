// Hands out transactions on one index, in a file or in memory, to any number of threads.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <string>
#include <vector>

#include "index/store/index_file.h"
#include "index/store/reader_gate.h"
#include "index/store/schema.h"

namespace vaultq::index {

class Store;

struct Connection {
  std::unique_ptr<Database> database;
  std::string memory_name;          // Of the database in memory that it has open; empty for a file.
  std::string path;                 // Of the file.
  std::optional<IndexFiles> files;  // As they were when it last looked.
};

// One state of the index, for the thread that began it. Ending it rolls back what is uncommitted.
class Transaction {
 public:
  Transaction(Transaction&&) = default;
  ~Transaction();

  Database& database() const { return *connection_.database; }
  const IndexState& state() const { return state_; }  // As it was at the start.

  bool is_in_memory() const { return !connection_.memory_name.empty(); }

  void Commit(const IndexState& state);

 private:
  friend class Store;
  explicit Transaction(Store& store) : store_(store) {}

  Store& store_;
  std::shared_lock<ReaderGate> reading_;
  std::unique_lock<ReaderGate> writing_;
  Connection connection_;
  IndexState state_;
};

// The right to write. In one process, the caller must see to it that only one thread asks.
struct WriteLock {
  std::optional<FileLock> file;  // None in memory.
  bool waited = false;           // For another process, which may have changed the index.
};

class Store {
 public:
  // `on_wait` is as in OpenOptions.
  explicit Store(IndexLocation location, std::function<void()> on_wait = {})
      : on_wait_(std::move(on_wait)), location_(std::move(location)) {}

  // Nothing if there is no usable index. `problem` then says why not, unless it is just missing.
  std::optional<Transaction> Read(std::string& problem);
  std::optional<Transaction> Write(const WriteLock& lock, std::string& problem);

  WriteLock Lock(const KeepWaiting& keep_waiting = {});

  // Makes a new index, has `fill` give it rows and a state, and puts it in place of the old one.
  // Transactions on that go on undisturbed.
  void Replace(const WriteLock& lock, const std::function<void(Database&)>& fill);

  // Leaves the file behind, and goes on with a copy in memory. Counts as writing.
  void MoveToMemory();

  // Makes good what others have done to the files since they were opened. False if their folder
  // can no longer hold them. Counts as writing.
  bool Inspect();
  // Goes on with whatever index is at `location`, if any. Counts as writing.
  void Relocate(IndexLocation location);
  // Whether files that the last writer relied on were deleted under it. Counts as writing.
  bool LostFiles() const { return lost_files_; }

  // Whether a transaction has run into damage since the index was last replaced.
  bool IsDamaged();
  // In memory, a thread that is reading would wait for itself if it wrote.
  bool IsThisThreadBlockingWrites() { return gate_.IsThisThreadReading(); }
  std::string Label();

 private:
  friend class Transaction;

  std::optional<Transaction> Begin(bool write, std::string& problem);
  Connection Acquire(std::string& problem);
  void Release(Connection connection);
  bool IsCurrent(const Connection& connection) const;

  const std::function<void()> on_wait_;
  bool lost_files_ = false;
  ReaderGate gate_;
  std::mutex mutex_;  // Guards the rest.
  IndexLocation location_;
  Connection memory_owner_;  // A database in memory lasts as long as a connection to it.
  std::vector<Connection> idle_;
  Connection damaged_;  // Kept open, to tell when its file has been replaced.
};

}  // namespace vaultq::index
