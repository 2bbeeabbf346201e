// A task as a row. As a whole it has the columns of the result. Filters and keys also read:
//
//   isDone, isSubItem, isBlocked, isBlocking
//   rank, exactUrgency                 numbers
//   root, folder, filename, backlink
//   bareDescription                    less the global filter
//   happensDates, happensDate          the start, scheduled and due dates; the earliest valid one
//   place, parent, end, depth          in its file's tree (view.h)
//
// A date is ISO text or "invalid".
#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "engine/dialects/tasks/task_list.h"
#include "parser/value/row.h"

namespace vaultq::engine::tasks {

class TaskRow final : public Row {
 public:
  TaskRow(TaskList& list, index::StoredRecord record) : list_(list), record_(std::move(record)) {}

  std::optional<Value> Find(std::string_view name) const override;
  Value ToValue() const override;
  std::optional<Origin> origin() const override;

  TaskList& list() const { return list_; }
  index::Id id() const { return record_.id; }
  Value Stored(std::string_view name) const { return StoredValue(record_, name); }
  const Status& status() const { return list_.settings().StatusOf(Stored("status").text()); }

 private:
  TaskList& list_;
  index::StoredRecord record_;
};

// A row of the result as a host gets it, with its valid dates as dates.
Value Exported(const Value& row, const Context& context);

}  // namespace vaultq::engine::tasks
