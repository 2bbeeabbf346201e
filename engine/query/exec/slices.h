// Scans a table on all cores, in slices of ids that are handed on in their order.
//
// Other threads only ever save work. If one meets anything but rows, such as an error, a warning or
// another state of the index, the query's own thread reads that slice again, and so gives just
// what it would have alone.
#pragma once

#include <optional>
#include <vector>

#include "engine/query/plan/planner.h"
#include "engine/query/steps/stage.h"

namespace vaultq::engine {

using Slice = std::vector<index::Record>;  // Those that pass a plan's conditions.

struct Share {
  unsigned threads = 1;
  std::size_t slices = 1;
};

// Those who can read a query's slices beside its own thread.
class Colleagues {
 public:
  virtual ~Colleagues() = default;

  // One thread, if more would not pay.
  virtual Share Plan() = 0;
  // On any thread.
  virtual std::optional<Slice> Read(index::IdRange ids) = 0;
  // Whether what they have read so far is of the query's own snapshot.
  virtual bool AreInStep() = 0;
};

// These need ScanPlan::whole_table.
void ReadInSlices(const ScanPlan& plan, Colleagues& colleagues, Share share,
                  const RowEvaluator& evaluate, const Sink& sink);
std::optional<Slice> ReadSlice(const ScanPlan& plan, index::IdRange ids,
                               const RowEvaluator& evaluate);

}  // namespace vaultq::engine
