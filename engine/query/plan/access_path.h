// Ways to find, through an index, a set of objects outside which a condition is false. The
// condition itself is still applied to each, so a path only ever needs to be a superset.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/query/plan/comparison.h"
#include "engine/query/plan/subject.h"

namespace vaultq::engine {

struct AccessPath {
  Sql ids;                   // A SELECT of one column, in any order, perhaps with repeats.
  bool gives_pages = false;  // The ids are of pages that hold the objects, not of the objects.
  bool is_tiny = false;      // Known to give few, with no need to count.
  bool is_sorted = false;    // The column is `object`, ascending and without repeats.

  // Set if `ids` is just the objects of the planned kind with a value at `attribute` in `bounds`.
  std::string attribute;
  Bounds bounds;
};

// For the folded `test` of `subject`, which the caller has found false when the subject is null or
// absent.
std::optional<AccessPath> FindAccessPath(const syntax::Expr& test, const Subject& subject,
                                         const PlanContext& context);

AccessPath TagPath(std::string_view tag, index::Kind kind, const PlanContext& context);
AccessPath AttributePath(const std::string& path, const Bounds& bounds, index::Kind kind,
                         const PlanContext& context);
AccessPath Union(const std::vector<AccessPath>& paths);

// The attribute index's path for `expr`, if it is an attribute that only notes define, or a chain
// of members of one. Fills `ancestors` with the paths that lead up to it.
std::optional<std::string> IndexedPathOf(const syntax::Expr& expr, const Subject& subject,
                                         std::vector<std::string>& ancestors);

// The path that gives the fewest objects, unless that is more than `most`.
const AccessPath* CheapestPath(const std::vector<AccessPath>& paths,
                               std::optional<std::int64_t> most, index::Database& database);

}  // namespace vaultq::engine
