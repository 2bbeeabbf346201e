// The stages that run what SQL leaves of a query.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "engine/query/steps/stage.h"

namespace vaultq::engine {

using Windows = std::map<const syntax::Step*, Window>;  // Of each limit step.

class Chain {
 public:
  // With `is_distinct`, the caller vouches that a projection can make no two rows the same.
  Chain(std::span<const syntax::Step* const> steps, const Windows& windows, bool is_distinct,
        RowEvaluator& evaluate, Sink sink);

  const Sink& input() const { return input_; }
  void Finish();

 private:
  void Prepend(StagePtr stage);

  RowEvaluator& evaluate_;
  std::vector<StagePtr> stages_;  // The last first.
  Sink input_;
};

}  // namespace vaultq::engine
