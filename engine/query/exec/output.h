// The last stages of a query: `order by`, then `select`, `offset` and `limit`.
#pragma once

#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "engine/query/exec/rows.h"
#include "vaultq/query.h"

namespace vaultq::engine {

using RowCallback = std::function<bool(const ResultRow&)>;

struct Window {
  std::size_t offset = 0;
  std::optional<std::size_t> limit;

  std::optional<std::size_t> end() const {
    return limit ? std::optional(offset + *limit) : std::nullopt;
  }
};

// The value of `offset` and `limit`, which must be counts or null.
Window EvaluateWindow(const syntax::Query& query, const RowEvaluator& evaluate);

class Output {
 public:
  // With `is_distinct`, the caller vouches that no two items give the same row.
  Output(const BoundQuery& query, const RowEvaluator& evaluate, const Window& window,
         bool is_distinct, const RowCallback& on_row);

  bool Add(const Item& item);  // Whether it wants more.

 private:
  const BoundQuery& query_;
  const RowEvaluator& evaluate_;
  const Window window_;
  const bool drops_duplicates_;
  const RowCallback& on_row_;
  MemoryBudget budget_;
  std::unordered_set<std::string> seen_;
  std::size_t count_ = 0;
};

// A stable sort. With a limit it keeps only the items that can still be among the top rows.
class Sorter {
 public:
  Sorter(const BoundQuery& query, const RowEvaluator& evaluate, const Window& window);

  void Add(Item item);
  void Finish(const Sink& sink);

 private:
  struct Keyed {
    std::string key;
    Item item;
  };

  std::string KeyOf(const Row& row) const;
  void Sort();
  void DropHopeless(std::size_t rows_wanted);

  const BoundQuery& query_;
  const RowEvaluator& evaluate_;
  const std::optional<std::size_t> rows_wanted_;
  MemoryBudget budget_;
  std::vector<Keyed> items_;
  std::size_t kept_ = 0;               // By the last DropHopeless.
  std::optional<std::string> cutoff_;  // An item with this key or a later one comes too late.
};

}  // namespace vaultq::engine
