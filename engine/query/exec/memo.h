// The results of embedded queries, so that each is run once for each distinct tuple of the outer
// values that it reads. They are good until the outermost query ends, since only a template around
// it can change a variable.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <tuple>
#include <variant>

#include "engine/language/evaluator.h"
#include "engine/query/bind/bound_query.h"
#include "parser/diagnostics.h"

namespace vaultq::engine {

class Memo {
 public:
  // What `compute` gives or throws for `query`, whose @outer is `outer`.
  Value Get(const BoundQuery& query, bool counts, const Row* outer, Evaluator& evaluator,
            const std::function<Value()>& compute);

 private:
  using Key = std::tuple<const BoundQuery*, bool, std::string>;

  std::map<Key, std::variant<Value, Failure>> results_;
  std::size_t bytes_ = 0;  // Of those that depend on outer values.
};

}  // namespace vaultq::engine
