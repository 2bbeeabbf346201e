#include "engine/dialects/tasks/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "index/scan/app_settings.h"
#include "index/scan/vault_file.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"
#include "vaultq/value.h"

namespace vaultq::engine::tasks {
namespace {

constexpr std::pair<std::string_view, std::string_view> kDefaultPresets[] = {
    {"this_file", "path includes {{query.file.path}}"},
    {"this_folder", "folder includes {{query.file.folder}}"},
    {"this_folder_only", "filter by function task.file.folder === query.file.folder"},
    {"this_root", "root includes {{query.file.root}}"},
    {"hide_date_fields",
     "hide created date\nhide start date\nhide scheduled date\nhide due date\n"
     "hide cancelled date\nhide done date"},
    {"hide_non_date_fields",
     "hide id\nhide depends on\nhide priority\nhide recurrence rule\nhide on completion"},
    {"hide_query_elements", "hide toolbar\nhide postpone button\nhide edit button\nhide backlink"},
    {"hide_everything",
     "preset hide_date_fields\npreset hide_non_date_fields\npreset hide_query_elements"},
};

[[noreturn]] void Refuse(Diagnostic error) {
  error.code = Code::kVault;
  error.file = index::kTasksSettings;
  throw Failure(std::move(error));
}

// A value in the file, which knows where it is written. Null stands for one that is left out.
class Setting {
 public:
  Setting(const Value& value, std::string_view json) : value_(&value), json_(json) {}

  explicit operator bool() const { return !value_->is_null(); }
  const std::string& name() const { return name_; }

  Setting operator[](std::string_view key) const {
    for (Setting& member : Members()) {
      if (member.name_ == key) return member;
    }
    return {(*value_)[key], json_};
  }

  std::vector<Setting> Members() const {
    std::vector<Setting> members;
    if (!Holds(Value::Type::kMap)) return members;
    for (const auto& [key, value] : value_->map()) Add(value, key, members);
    return members;
  }

  std::vector<Setting> Items() const {
    std::vector<Setting> items;
    if (!Holds(Value::Type::kList)) return items;
    for (const Value& item : value_->list()) Add(item, "an item of " + name_, items);
    return items;
  }

  std::string Text() const { return Holds(Value::Type::kText) ? ToNfc(value_->text()) : ""; }
  bool Flag(bool usual) const { return Holds(Value::Type::kBoolean) ? value_->boolean() : usual; }

  std::size_t Choice(std::span<const std::string_view> choices, std::size_t usual) const {
    if (!*this) return usual;
    const auto found = std::ranges::find(choices, Text());
    if (found == choices.end()) {
      Fail(
          fmt::format("{} must be one of {}, not \"{}\"", name_, fmt::join(choices, ", "), Text()));
    }
    return static_cast<std::size_t>(found - choices.begin());
  }

  int line() const { return Located({}, json_, {offset_, offset_}).line; }

 private:
  bool Holds(Value::Type type) const {
    if (*this && value_->type() != type) {
      Fail(fmt::format("{} must be a {}, not a {}", name_, TypeName(type),
                       TypeName(value_->type())));
    }
    return static_cast<bool>(*this);
  }

  [[noreturn]] void Fail(std::string message) const {
    Refuse(Located({.message = std::move(message)}, json_, {offset_, offset_}));
  }

  void Add(const Value& value, std::string name, std::vector<Setting>& children) const {
    Setting child(value, json_);
    child.name_ = std::move(name);
    child.offset_ = children.empty() ? After('[', offset_) : After(',', children.back().offset_);
    children.push_back(std::move(child));
  }

  // Where the token after the next `mark` at this depth starts. A brace counts as a bracket.
  std::size_t After(char mark, std::size_t at) const {
    bool quoted = false;
    for (int depth = 0; at < json_.size(); ++at) {
      const char c = json_[at] == '{' ? '[' : json_[at] == '}' ? ']' : json_[at];
      if (c == '\\') ++at;
      if (c == '"') quoted = !quoted;
      if (quoted) continue;
      if (c == mark && depth == 0) break;
      depth += static_cast<int>(c == '[') - static_cast<int>(c == ']');
    }
    return std::min(json_.find_first_not_of(" \t\r\n", at + 1), json_.size());
  }

  const Value* value_;
  std::string_view json_;
  std::string name_ = "the whole file";
  std::size_t offset_ = 0;
};

void AddStatuses(const Setting& list, std::initializer_list<Status> usual, Settings& settings) {
  if (!list) settings.statuses.insert(settings.statuses.end(), usual);
  for (const Setting& status : list.Items()) {
    const std::size_t type = status["type"].Choice(syntax::tasks::kStatusTypes,
                                                   static_cast<std::size_t>(StatusType::kTodo));
    settings.statuses.push_back({.symbol = status["symbol"].Text(),
                                 .name = status["name"].Text(),
                                 .next_symbol = status["nextStatusSymbol"].Text(),
                                 .type = static_cast<StatusType>(type)});
  }
}

}  // namespace

const Status& Settings::StatusOf(std::string_view symbol) const {
  static const Status kUnknown{.name = "Unknown", .next_symbol = "x"};
  const auto found = std::ranges::find(statuses, symbol, &Status::symbol);
  return found == statuses.end() ? kUnknown : *found;
}

bool Settings::Admits(std::string_view text) const {
  return global_filter.empty() || FindText(text, global_filter) != std::string_view::npos;
}

Settings ParseSettings(std::optional<std::string_view> json) {
  constexpr std::string_view kByteOrderMark = "\uFEFF";
  constexpr std::array<std::string_view, 2> kFormats = {"tasksPluginEmoji", "dataview"};
  std::string_view text = json.value_or("{}");
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  const Result<Value> parsed = FromJson(text);
  if (!parsed) Refuse(parsed.error());
  const Setting file(*parsed, text);

  Settings settings{
      .are_in_vault = json.has_value(),
      .global_filter = file["globalFilter"].Text(),
      .global_query = file["globalQuery"].Text(),
      .global_query_line = file["globalQuery"].line(),
      .format = static_cast<TaskFormat>(file["taskFormat"].Choice(kFormats, 0)),
      .schedules_by_filename = file["useFilenameAsScheduledDate"].Flag(false),
      .filename_date_format = file["filenameAsScheduledDateFormat"].Text(),
      .sets_done_date = file["setDoneDate"].Flag(true),
      .sets_created_date = file["setCreatedDate"].Flag(false),
      .recurs_on_next_line = file["recurrenceOnNextLine"].Flag(false),
      .removes_scheduled_date = file["removeScheduledDateOnRecurrence"].Flag(false),
  };
  for (const Setting& folder : file["filenameAsDateFolders"].Items()) {
    settings.filename_date_folders.push_back(folder.Text());
  }

  const Setting presets = file["presets"];
  if (!presets) settings.presets = {std::begin(kDefaultPresets), std::end(kDefaultPresets)};
  for (const Setting& preset : presets.Members()) {
    settings.presets.emplace(ToNfc(preset.name()), preset.Text());
  }

  const Setting statuses = file["statusSettings"];
  AddStatuses(statuses["coreStatuses"],
              {{" ", "Todo", "x", StatusType::kTodo}, {"x", "Done", " ", StatusType::kDone}},
              settings);
  AddStatuses(statuses["customStatuses"],
              {{"/", "In Progress", "x", StatusType::kInProgress},
               {"-", "Cancelled", " ", StatusType::kCancelled}},
              settings);
  return settings;
}

Settings ReadSettings(const std::string& root) {
  // Vaults often share their settings through a link.
  return ParseSettings(
      index::ReadVaultFile(root, index::kTasksSettings, Limits(), /*follow_symlinks=*/true));
}

}  // namespace vaultq::engine::tasks
