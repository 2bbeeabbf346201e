// What one run knows of the vault's tasks as a whole. The settings are read afresh for each run.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "engine/dialects/tasks/settings.h"
#include "engine/language/calendar/days.h"
#include "engine/language/meaning.h"
#include "index/views/view_reader.h"

namespace vaultq::engine {

class Session;

namespace tasks {

class TaskList {
 public:
  static TaskList& Of(const Context& context);
  explicit TaskList(Session& session);

  const Settings& settings() const { return settings_; }
  calendar::Day today() const { return today_; }
  const index::View& view() const { return view_; }
  const index::ViewReader& reader();

  // The ids that the tasks which are not done have as `attribute`: "id" or "dependsOn".
  const std::unordered_set<std::string>& OpenIds(const std::string& attribute);

 private:
  Session& session_;
  Settings settings_;
  calendar::Day today_;
  index::View view_;
  std::optional<index::ViewReader> reader_;
  std::unordered_map<std::string, std::unordered_set<std::string>> open_ids_;
};

// Null if the record has no such attribute.
Value StoredValue(const index::StoredRecord& record, std::string_view name);
// A list's items, none for null, or else the value alone.
std::span<const Value> ItemsOf(const Value& value);

}  // namespace tasks
}  // namespace vaultq::engine
