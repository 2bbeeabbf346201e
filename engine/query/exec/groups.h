// `group by`, its aggregates and `having`.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "engine/query/exec/rows.h"

namespace vaultq::engine {

class Groups {
 public:
  Groups(const BoundQuery& query, const RowEvaluator& evaluate);

  void Add(const Item& item);
  // Hands over a row for each group that passes `having`, in first-seen order.
  void Finish(const Sink& sink);

 private:
  struct Accumulator {
    std::size_t count = 0;
    double sum = 0;
    Value extreme;
    List items;
  };
  struct Group {
    Map keys;
    RowPtr first;
    std::vector<Accumulator> accumulators;
  };

  void Accumulate(Aggregate::Function function, Value value, Accumulator& accumulator);
  static Value ResultOf(Aggregate::Function function, Accumulator& accumulator);

  const BoundQuery& query_;
  const RowEvaluator& evaluate_;
  MemoryBudget budget_;
  std::unordered_map<std::string, std::size_t> numbers_;  // By the keys' SortKey.
  std::vector<Group> groups_;
  List keys_;  // Those of the row at hand.
};

}  // namespace vaultq::engine
