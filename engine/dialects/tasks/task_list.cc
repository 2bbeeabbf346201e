#include "engine/dialects/tasks/task_list.h"

#include <utility>

#include "engine/dialects/tasks/view.h"
#include "engine/language/calendar/dates.h"
#include "engine/query/exec/session.h"
#include "index/store/codec.h"

namespace vaultq::engine::tasks {

TaskList& TaskList::Of(const Context& context) { return SessionOf(context).Local<TaskList>(); }

TaskList::TaskList(Session& session)
    : session_(session),
      settings_(ReadSettings(session.state().index.root())),
      today_(calendar::DayOf(calendar::LocalDate(session.state().now))),
      view_(TasksView(settings_, calendar::StartOfDay(today_))) {}

const index::ViewReader& TaskList::reader() {
  if (!reader_) reader_ = session_.OpenView(view_);
  return *reader_;
}

const std::unordered_set<std::string>& TaskList::OpenIds(const std::string& attribute) {
  if (const auto known = open_ids_.find(attribute); known != open_ids_.end()) return known->second;
  std::unordered_set<std::string> ids;
  const index::Lookup having = {.key = attribute, .bounds = index::Bounds::Everything()};
  for (const index::StoredRecord& task : reader().Find(kTask, having)) {
    session_.CheckCancelled();
    if (settings_.StatusOf(StoredValue(task, "status").text()).is_done()) continue;
    const Value value = StoredValue(task, attribute);
    for (const Value& id : ItemsOf(value)) ids.insert(id.text());
  }
  return open_ids_[attribute] = std::move(ids);
}

Value StoredValue(const index::StoredRecord& record, std::string_view name) {
  const std::optional<std::string_view> bytes = index::FindAttribute(record.attributes, name);
  return bytes ? index::DecodeValue(*bytes) : Value();
}

std::span<const Value> ItemsOf(const Value& value) {
  if (value.is_list()) return value.list();
  return {&value, value.is_null() ? 0U : 1U};
}

}  // namespace vaultq::engine::tasks
