// SQLite with ownership and errors. Every failure is thrown as a Failure with Code::kIndex.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace vaultq::index {

class Database;
class PageReads;

struct Blob {
  std::string_view bytes;
};

// A prepared statement, on loan from its database's cache.
class Statement {
 public:
  Statement(Statement&& other) noexcept;
  ~Statement();

  // Parameters count from 1. Text and blobs are copied, unless `borrow` promises that they outlive
  // the statement.
  void Bind(int parameter, std::int64_t integer);
  void Bind(int parameter, int integer) { Bind(parameter, std::int64_t{integer}); }
  void Bind(int parameter, double number);
  void Bind(int parameter, std::string_view text, bool borrow = false);
  void Bind(int parameter, Blob blob, bool borrow = false);

  bool Step();  // Whether there is another row.

  // Columns count from 0. Bytes last until the next Step.
  std::int64_t Integer(int column) const;
  double Number(int column) const;
  std::string_view Bytes(int column) const;

  sqlite3_stmt* handle() const { return handle_; }

 private:
  friend class Database;
  struct Finalizer {
    void operator()(sqlite3_stmt* handle) const;
  };
  using Idle = std::vector<std::unique_ptr<sqlite3_stmt, Finalizer>>;

  Statement(Database& database, sqlite3_stmt* handle, std::shared_ptr<Idle> home)
      : database_(database), handle_(handle), home_(std::move(home)) {}

  Database& database_;
  sqlite3_stmt* handle_;
  std::shared_ptr<Idle> home_;
};

// One connection, for one thread at a time.
class Database {
 public:
  // `flags` are those of sqlite3_open_v2, and `label` names the database in errors.
  Database(const std::string& filename, int flags, const char* vfs, std::string label);
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database();

  // Each distinct `sql` is compiled once.
  template <typename... Parameters>
  Statement Prepare(std::string_view sql, const Parameters&... parameters) {
    Statement statement = Borrow(sql);
    [[maybe_unused]] int number = 0;
    (statement.Bind(++number, parameters), ...);
    return statement;
  }

  template <typename... Parameters>
  void Run(std::string_view sql, const Parameters&... parameters) {
    Prepare(sql, parameters...).Step();
  }

  // The first column of the first row, if there is one.
  template <typename... Parameters>
  std::optional<std::int64_t> SelectInteger(std::string_view sql, const Parameters&... parameters) {
    Statement statement = Prepare(sql, parameters...);
    return statement.Step() ? std::optional(statement.Integer(0)) : std::nullopt;
  }

  void RunScript(const std::string& sql);
  // Calls `install`, which registers functions with SQLite, unless this connection has had it.
  void Extend(void (*install)(Database&));

  // Touching fresh memory costs more than reading a page, so a connection recycles a few pages
  // until `reads` shows that a real cache would pay. Only the first call has an effect.
  void StartWithSmallCache(const PageReads& reads);
  void GrowCache();

  // Throws unless `status` is SQLITE_OK.
  void Check(int status);
  // For code that SQLite calls: keeps the exception in flight, to be thrown again by Check.
  void KeepException() { kept_exception_ = std::current_exception(); }
  // Has long statements call `check` now and then, which may throw. Empty removes it.
  void InterruptWith(std::function<void()> check);

  // Whether an error has shown the file to be corrupt.
  bool damaged() const { return damaged_; }
  sqlite3* handle() const { return handle_.get(); }

 private:
  friend class Statement;
  struct TextHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  Statement Borrow(std::string_view sql);

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
  std::string label_;
  std::unordered_map<std::string, std::shared_ptr<Statement::Idle>, TextHash, std::equal_to<>>
      statements_;
  std::vector<void (*)(Database&)> extensions_;
  std::function<void()> interrupt_;
  std::exception_ptr kept_exception_;
  const PageReads* reads_ = nullptr;  // Set while the cache is small.
  bool has_large_cache_ = false;
  bool damaged_ = false;
};

}  // namespace vaultq::index
