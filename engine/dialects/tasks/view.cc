#include "engine/dialects/tasks/view.h"

#include <algorithm>
#include <span>

#include "engine/dialects/obsidian/outline.h"
#include "engine/dialects/tasks/paths.h"
#include "engine/dialects/tasks/recurrence.h"
#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "engine/language/calendar/patterns.h"
#include "index/extract/frontmatter.h"
#include "index/support/hash.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::engine::tasks {
namespace {

using calendar::Day;
using index::ViewRecord;
using obsidian::kNone;

// Raise it whenever a page gives other records than before.
constexpr int kVersion = 2;

// The first date in `name` that has `gap` dashes between its parts; the inner optional is empty if
// that day does not exist.
std::optional<std::optional<Day>> FindDate(std::string_view name, std::size_t gap) {
  for (std::size_t at = 0; at < name.size(); ++at) {
    const int year = calendar::DigitsAt(name, at, 4);
    const int month = calendar::DigitsAt(name, at + 4 + gap, 2);
    const int day = calendar::DigitsAt(name, at + 6 + 2 * gap, 2);
    if (std::min({year, month, day}) < 0) continue;
    if (gap == 0 || (name[at + 4] == '-' && name[at + 7] == '-')) {
      return std::make_optional(calendar::MakeDay(year, month, day));
    }
  }
  return std::nullopt;
}

std::optional<Day> DayInName(std::string_view path, const Settings& settings,
                             const Value::Date& now) {
  const auto holds = [path](const std::string& folder) { return index::IsWithin(path, folder); };
  const std::vector<std::string>& folders = settings.filename_date_folders;
  if (!settings.schedules_by_filename ||
      !(folders.empty() || std::ranges::any_of(folders, holds))) {
    return std::nullopt;
  }
  const std::string_view name = BaseNameOf(path);
  if (const std::string& format = settings.filename_date_format; !format.empty()) {
    if (const auto date = ParseDate(name, format, calendar::kMoment, now)) {
      return calendar::DayOf(*date);
    }
  }
  if (const auto dashed = FindDate(name, 1)) return *dashed;
  return FindDate(name, 0).value_or(std::optional<Day>());
}

bool IsSubItem(std::string_view before_marker) {
  const std::size_t quote = before_marker.rfind('>');
  if (quote == index::kNowhere) return !before_marker.empty();
  return before_marker.substr(quote) != ">" && before_marker.substr(quote) != "> ";
}

void AddEntries(std::string_view key, const Value& value, ViewRecord& record) {
  if (value.is_text()) record.entries.push_back({std::string(key), value.text()});
  if (!value.is_list()) return;
  for (const Value& item : value.list()) AddEntries(key, item, record);
}

class PageReader {
 public:
  PageReader(const index::ViewInput& input, const Settings& settings, const Value::Date& now)
      : input_(input),
        settings_(settings),
        outline_(obsidian::ReadOutline(input.text, input.limits)),
        day_in_name_(DayInName(input.path, settings, now)) {}

  std::vector<ViewRecord> Read() && {
    for (const obsidian::ListItem& item : outline_.items) {
      if (item.parent == kNone) AddItem(item, 0, kNone);
    }
    if (!records_.empty()) AddEntries("file", input_.path, records_[0]);
    return std::move(records_);
  }

 private:
  // `parent` is the place of the nearest task above. Lists nest no deeper than the limits allow.
  void AddItem(const obsidian::ListItem& item, int depth, int parent) {
    const std::size_t begin = index::LineBegin(input_.text, item.offset);
    const std::string_view line = Span{begin, index::LineEnd(input_.text, begin)}.In(input_.text);
    const std::size_t marker = item.offset - begin;
    const std::optional<TaskLine> task = ReadTaskLine(line, settings_.format, marker);
    const bool is_task = task && settings_.Admits(line.substr(task->body.begin));
    const bool is_kept = is_task || parent != kNone;

    const int place = static_cast<int>(records_.size());
    if (is_task) {
      records_.push_back(RecordOf(*task, item));
      if (IsSubItem(line.substr(0, marker))) records_.back().attributes.Set("isSubItem", true);
    } else if (is_kept) {
      const std::string_view text = Trim(line.substr(marker + item.marker.size()));
      records_.push_back({kOtherItem, {{"description", text}}});
    }
    for (const int child : item.children) {
      AddItem(outline_.items[child], depth + 1, is_task ? place : parent);
    }
    if (!is_kept) return;
    Map& attributes = records_[place].attributes;
    if (depth > 0) attributes.Set("depth", depth);
    if (parent != kNone) attributes.Set("parent", parent);
    if (!item.children.empty()) attributes.Set("end", records_.size());
  }

  ViewRecord RecordOf(const TaskLine& task, const obsidian::ListItem& item) {
    ViewRecord record{kTask};
    Map& attributes = record.attributes;
    const auto set_text = [&attributes](std::string_view name, std::string_view text) {
      if (!text.empty()) attributes.Set(name, text);
    };
    const auto set_list = [&attributes](std::string_view name, const auto& texts) {
      if (!texts.empty()) attributes.Set(name, List(texts.begin(), texts.end()));
    };
    const std::string description = task.Description();
    std::vector<std::string_view> tags = TagsIn(description);
    std::erase(tags, settings_.global_filter);
    const auto rule = Recurrence::Read(task.ValueOf(Field::kRecurrence));

    attributes.Set("status", task.status.In(task.line));
    attributes.Set("rank", task.Rank());
    SetDates(task, attributes);
    attributes.Set("file", input_.path);
    attributes.Set("line", item.line + 1);
    attributes.Set("description", description);
    set_list("tags", tags);
    set_list("dependsOn", task.DependsOn());
    set_text("id", task.ValueOf(Field::kId));
    set_text("recurrence", rule ? rule->StandardText() : "");
    set_text("onCompletion", task.OnCompletion());
    set_text("blockId", task.block_id.In(task.line));
    set_text("heading", HeadingOf(item));

    for (const auto& [name, value] : attributes) {
      if (std::ranges::count(kIndexed, name) + std::ranges::count(kDateAttributes, name) > 0) {
        AddEntries(name, value, record);
      }
    }
    return record;
  }

  void SetDates(const TaskLine& task, Map& attributes) const {
    for (std::size_t i = 0; i < kDateAttributes.size(); ++i) {
      const std::string_view date = task.ValueOf(DateField(i));
      if (date.empty()) continue;
      attributes.Set(kDateAttributes[i],
                     calendar::ReadDay(date) ? date : syntax::tasks::kInvalidDate);
    }
    const auto is_set = [&attributes](std::string_view name) { return attributes.Find(name); };
    if (!day_in_name_ || std::ranges::any_of(kHappensAttributes, is_set)) return;
    attributes.Set("scheduledDate", calendar::DayText(*day_in_name_));
    attributes.Set("isScheduledByName", true);
  }

  // Each task has a copy, so a huge heading could multiply the page's size.
  std::string_view HeadingOf(const obsidian::ListItem& item) {
    if (item.header == kNone) return {};
    const std::string_view heading = outline_.headers[item.header].text;
    heading_bytes_ += heading.size();
    if (heading_bytes_ > input_.limits.value_bytes) {
      throw Failure(LimitPassed("the headings of tasks", "value_bytes", input_.limits.value_bytes));
    }
    return heading;
  }

  const index::ViewInput& input_;
  const Settings& settings_;
  const obsidian::Outline outline_;
  const std::optional<Day> day_in_name_;
  std::vector<ViewRecord> records_;
  std::size_t heading_bytes_ = 0;
};

std::int64_t StampOf(const Settings& settings, const Value::Date& now) {
  List inputs = {kVersion, settings.global_filter, static_cast<int>(settings.format)};
  if (settings.schedules_by_filename) {
    const std::string& format = settings.filename_date_format;
    const bool reads_clock = !format.empty() && format.find("YY") == std::string::npos;
    inputs.emplace_back(format);
    inputs.emplace_back(reads_clock ? calendar::DayText(calendar::DayOf(now)) : "");
    inputs.insert(inputs.end(), settings.filename_date_folders.begin(),
                  settings.filename_date_folders.end());
  }
  return index::Hash(ToJson(std::move(inputs)));
}

}  // namespace

index::View TasksView(const Settings& settings, const Value::Date& now) {
  const auto read = [settings, now](const index::ViewInput& input) {
    std::vector<ViewRecord> records;
    const bool may_have_box = input.text.find("] ") != index::kNowhere;
    if (may_have_box) records = PageReader(input, settings, now).Read();
    const std::string_view top = input.text.substr(0, index::FindFrontmatter(input.text).body);
    if (ToLower(top).find("tq_") != index::kNowhere) {
      records.push_back({.kind = kOptions, .entries = {{std::string(kHasOptions), 0.0}}});
    }
    return records;
  };
  return {.name = "tasks", .stamp = StampOf(settings, now), .read = read};
}

}  // namespace vaultq::engine::tasks
