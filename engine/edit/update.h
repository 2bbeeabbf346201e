// From the rows of a query to the edits that change them.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/edit/change/planner.h"
#include "engine/query/exec/session.h"

namespace vaultq::edit {

// A query and its changes, checked without reading the vault.
class Update {
 public:
  // `query` must outlive this.
  Update(const engine::BoundQuery& query, const std::vector<Change>& changes,
         const engine::FunctionLibrary& functions, const Limits& limits);

  // Reads the files that have rows, and writes nothing.
  EditPlan Plan(engine::Session& session, std::optional<std::size_t> expected_rows) const;

 private:
  Target TargetFor(engine::Session& session, const Origin& origin, RowPtr row) const;

  const engine::BoundQuery& query_;
  std::vector<Order> orders_;
  std::vector<syntax::Program> expressions_;  // Of the orders that compute.
};

}  // namespace vaultq::edit
