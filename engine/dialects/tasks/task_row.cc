#include "engine/dialects/tasks/task_row.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/dialects/tasks/paths.h"
#include "engine/dialects/tasks/view.h"
#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::tasks {
namespace {

using calendar::Day;
using syntax::tasks::kColumns;
using Task = const TaskRow&;

std::size_t RankOf(Task task) { return static_cast<std::size_t>(task.Stored("rank").number()); }

std::optional<Day> ValidDay(Task task, std::string_view name) {
  const Value date = task.Stored(name);
  return date.is_text() ? calendar::ReadDay(date.text()) : std::nullopt;
}

// Rounded to a multiple of 1 / `scale`.
double Urgency(Task task, double scale) {
  constexpr std::array<double, 6> kByRank = {9, 6, 3.9, 1.95, 0, -1.8};
  const Day today = task.list().today();
  double urgency = kByRank.at(RankOf(task));
  if (const std::optional<Day> due = ValidDay(task, "dueDate")) {
    const double overdue = std::clamp(static_cast<double>((today - *due).count()), -14.0, 7.0);
    urgency += 12 * (0.2 + 0.8 * (overdue + 14) / 21);
  }
  if (const auto scheduled = ValidDay(task, "scheduledDate"); scheduled && *scheduled <= today) {
    urgency += 5;
  }
  if (const auto start = ValidDay(task, "startDate"); start && *start > today) urgency -= 3;
  return std::round(urgency * scale) / scale + 0.0;  // The sum turns -0 into 0.
}

Value HappensDates(Task task) {
  List dates;
  for (const std::string_view name : kHappensAttributes) {
    if (Value date = task.Stored(name); !date.is_null()) dates.push_back(std::move(date));
  }
  return dates;
}

Value HappensDate(Task task) {
  std::optional<Day> earliest;
  for (const std::string_view name : kHappensAttributes) {
    const std::optional<Day> day = ValidDay(task, name);
    if (day && (!earliest || *day < *earliest)) earliest = day;
  }
  return earliest ? Value(calendar::DayText(*earliest)) : Value();
}

Value BareDescription(Task task) {
  std::string text = task.Stored("description").text();
  const std::string& filter = task.list().settings().global_filter;
  if (const std::size_t at = FindText(text, filter); at != std::string::npos) {
    text.erase(at, filter.size());
  }
  return Trim(text);
}

Value Backlink(Task task) {
  const Value file = task.Stored("file");
  const Value heading = task.Stored("heading");
  const std::string_view name = BaseNameOf(file.text());
  if (heading.is_null()) return fmt::format("[[{}]]", name);
  return fmt::format("[[{0}#{1}|{0} > {1}]]", name, heading.text());
}

// Whether the task is not done, and an id in its `own` is in `others` of a task that is not done.
Value IsLinked(Task task, std::string_view own, const std::string& others) {
  const Value ids = task.Stored(own);
  return !task.status().is_done() && std::ranges::any_of(ItemsOf(ids), [&](const Value& id) {
    return task.list().OpenIds(others).contains(id.text());
  });
}

Value ListIn(Task task, std::string_view name) {
  Value list = task.Stored(name);
  return list.is_null() ? Value(List()) : list;
}

struct Derived {
  std::string_view name;
  Value (*of)(Task task);
};

constexpr Derived kDerived[] = {
    {"isDone", [](Task task) -> Value { return task.status().is_done(); }},
    {"statusName", [](Task task) -> Value { return task.status().name; }},
    {"statusType",
     [](Task task) -> Value {
       return syntax::tasks::kStatusTypes.at(static_cast<std::size_t>(task.status().type));
     }},
    {"priority", [](Task task) -> Value { return syntax::tasks::kPriorities.at(RankOf(task)); }},
    {"urgency", [](Task task) -> Value { return Urgency(task, 100); }},
    {"exactUrgency", [](Task task) -> Value { return Urgency(task, 1e6); }},
    {"tags", [](Task task) { return ListIn(task, "tags"); }},
    {"dependsOn", [](Task task) { return ListIn(task, "dependsOn"); }},
    {"groups", [](Task /*task*/) -> Value { return List(); }},
    {"root", [](Task task) -> Value { return RootOf(task.Stored("file").text()); }},
    {"folder", [](Task task) -> Value { return FolderOf(task.Stored("file").text()); }},
    {"filename", [](Task task) -> Value { return index::LastSegment(task.Stored("file").text()); }},
    {"backlink", Backlink},
    {"bareDescription", BareDescription},
    {"happensDates", HappensDates},
    {"happensDate", HappensDate},
    {"isBlocked", [](Task task) { return IsLinked(task, "dependsOn", "id"); }},
    {"isBlocking", [](Task task) { return IsLinked(task, "id", "dependsOn"); }},
    {"place", [](Task task) -> Value { return task.id() - index::FileOf(task.id()); }},
};

}  // namespace

std::optional<Value> TaskRow::Find(std::string_view name) const {
  const Derived* derived = std::ranges::find(kDerived, name, &Derived::name);
  if (derived != std::end(kDerived)) return derived->of(*this);
  Value stored = Stored(name);
  if (stored.is_null() && std::ranges::count(kColumns, name) == 0) return std::nullopt;
  return stored;
}

Value TaskRow::ToValue() const {
  Map columns;
  columns.reserve(std::size(kColumns));
  for (const std::string_view name : kColumns) columns.Set(name, Get(name));
  return columns;
}

std::optional<Origin> TaskRow::origin() const {
  return Origin{.kind = "task",
                .file = index::FileOf(id()),
                .line = static_cast<int>(Stored("line").number())};
}

Value Exported(const Value& row, const Context& /*context*/) {
  Map columns = row.map();
  for (const std::string_view name : kDateAttributes) {
    Value& date = *columns.Find(name);
    const std::optional<Day> day = date.is_text() ? calendar::ReadDay(date.text()) : std::nullopt;
    // In UTC, since a local zone may have skipped the day.
    if (day)
      date = Value(Value::Date{.milliseconds = day->time_since_epoch().count() * calendar::kDay,
                               .is_local = false});
  }
  return columns;
}

}  // namespace vaultq::engine::tasks
