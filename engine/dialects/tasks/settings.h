// The settings of the Tasks plugin that bear on queries and on completing a task.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/dialects/tasks/task_line.h"
#include "parser/dialects/tasks/vocabulary.h"

namespace vaultq::engine::tasks {

using syntax::tasks::StatusType;

struct Status {
  bool is_done() const { return type >= StatusType::kDone; }

  std::string symbol;
  std::string name;
  std::string next_symbol;
  StatusType type = StatusType::kTodo;
};

struct Settings {
  // A symbol that `statuses` lacks gets one called "Unknown", whose `symbol` is empty.
  const Status& StatusOf(std::string_view symbol) const;
  // Whether a box followed by `text` is a task at all.
  bool Admits(std::string_view text) const;

  bool are_in_vault = false;  // Else all are defaults.
  std::string global_filter;
  std::string global_query;
  int global_query_line = 0;  // In the file.
  std::map<std::string, std::string, std::less<>> presets;
  TaskFormat format = TaskFormat::kEmoji;
  std::vector<Status> statuses;

  bool schedules_by_filename = false;
  std::string filename_date_format;
  std::vector<std::string> filename_date_folders;

  bool sets_done_date = true;
  bool sets_created_date = false;
  bool recurs_on_next_line = false;
  bool removes_scheduled_date = false;
};

// From the text of the plugin's file, if there is one. Throws Failure, with the file and line.
Settings ParseSettings(std::optional<std::string_view> json);
// Those of the vault in the folder `root`, as they are now.
Settings ReadSettings(const std::string& root);

}  // namespace vaultq::engine::tasks
