// Finds the index that can list the objects outside which a condition is false.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/query/plan/subject.h"
#include "index/query/access_path.h"

namespace vaultq::engine {

using index::AccessPath;

// For the folded `test` of `subject`, which the caller has found false when the subject is null or
// absent.
std::optional<AccessPath> FindAccessPath(const syntax::Expr& test, const Subject& subject,
                                         const PlanContext& context);

AccessPath TagPath(std::string_view tag, index::Kind kind, const PlanContext& context);
AccessPath AttributePath(const std::string& path, const index::Bounds& bounds, index::Kind kind,
                         const PlanContext& context);

// The attribute index's path for `expr`, if it is an attribute that only notes define, or a chain
// of members of one. Fills `ancestors` with the paths that lead up to it.
std::optional<std::string> IndexedPathOf(const syntax::Expr& expr, const Subject& subject,
                                         const Meaning& meaning,
                                         std::vector<std::string>& ancestors);

}  // namespace vaultq::engine
