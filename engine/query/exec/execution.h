// One run of one query: source, where, flatten, group by, having, order by, select, offset, limit.
#pragma once

#include "engine/query/exec/output.h"
#include "engine/query/exec/sources.h"

namespace vaultq::engine {

class Execution {
 public:
  // `outer` is the enclosing query's row, or null.
  Execution(const BoundQuery& query, Reading& reading, Evaluator& evaluator, const Row* outer,
            bool pushdown);

  void Run(const RowCallback& on_row);
  std::size_t Count();
  Explanation Explain();

 private:
  ScanPlans Plan(bool wants_count, bool explains);
  void Read(const ScanPlans& plans, const Sink& sink);
  void Emit(const ScanPlans& plans, bool sorts, const RowCallback& on_row);

  const BoundQuery& query_;
  Reading& reading_;
  Evaluator& evaluator_;
  const Scope scope_;
  const bool pushdown_;
  const RowEvaluator evaluate_;
  const Window window_;
};

}  // namespace vaultq::engine
