#include "engine/dialects/tasks/markdown.h"

#include <fmt/core.h>

#include <algorithm>
#include <any>
#include <map>
#include <set>
#include <unordered_set>
#include <utility>

#include "engine/dialects/tasks/groups.h"
#include "engine/dialects/tasks/task_row.h"
#include "engine/dialects/tasks/view.h"
#include "engine/language/run.h"
#include "parser/dialects/tasks/query.h"

namespace vaultq::engine::tasks {
namespace {

using index::Id;
using syntax::tasks::Details;

std::string LineOf(const Row& item, TaskFormat format) {
  const Value status = item.Get("status");
  if (status.is_null()) return "- " + item.Get("description").text();
  std::string line = fmt::format("- [{}] {}", status.text(), item.Get("description").text());
  const auto add = [&](Field field, std::string_view value) {
    if (!value.empty()) line += FieldText(field, value, format);
  };
  const auto text_of = [&item](std::string_view name) { return ToText(item.Get(name)); };

  add(Field::kId, text_of("id"));
  add(Field::kDependsOn, text_of("dependsOn"));
  if (item.Get("rank") != syntax::tasks::kNoPriority) add(Field::kPriority, text_of("priority"));
  add(Field::kRecurrence, text_of("recurrence"));
  add(Field::kOnCompletion, text_of("onCompletion"));
  for (std::size_t i = 0; i < kDateAttributes.size(); ++i) {
    if (DateField(i) == Field::kScheduled && item.Find("isScheduledByName")) continue;
    const std::string date = text_of(kDateAttributes[i]);
    add(DateField(i), date == syntax::tasks::kInvalidDate ? "Invalid date" : date);
  }
  if (const std::string id = text_of("blockId"); !id.empty()) line += " ^" + id;
  return line;
}

std::string CountOf(const Group& group) {
  const std::size_t all = group.size_before_limit;
  const std::string part =
      group.tasks.size() < all ? fmt::format("{} of ", group.tasks.size()) : "";
  return fmt::format(" ({}{} task{})", part, all, all == 1 ? "" : "s");
}

Id NumberIn(const Row& item, std::string_view name, Id otherwise) {
  const Value number = item.Get(name);
  return number.is_number() ? static_cast<Id>(number.number()) : otherwise;
}

class Writer {
 public:
  Writer(const Details& details, const Context& context)
      : details_(details), run_(context.run), list_(TaskList::Of(context)) {}

  std::string Write(const std::vector<Group>& groups) && {
    const List none;
    const List* previous = &none;
    for (const Group& group : groups) {
      WriteHeadings(group, *std::exchange(previous, &group.headings));
      if (details_.shows_tree) {
        WriteTrees(group.tasks);
      } else {
        for (const RowPtr& task : group.tasks) WriteItem(*task, 0);
      }
      text_ += '\n';
    }
    return std::move(text_);
  }

 private:
  void WriteHeadings(const Group& group, const List& previous) {
    const List& headings = group.headings;
    const auto first = std::ranges::mismatch(headings, previous).in1;
    for (auto heading = first; heading != headings.end(); ++heading) {
      if (heading->text().empty()) continue;
      const auto level = std::min<std::size_t>(4 + (heading - headings.begin()), 6);
      const bool has_count = details_.shows_group_count && heading + 1 == headings.end();
      Append(fmt::format("{} {}{}\n\n", std::string(level, '#'), heading->text(),
                         has_count ? CountOf(group) : ""));
    }
  }

  void WriteItem(const Row& item, Id depth) {
    Append(std::string(4 * depth, ' ') + LineOf(item, list_.settings().format) + '\n');
  }

  void Append(std::string_view more) {
    run_.CheckCancelled();
    const std::size_t most = run_.limits().value_bytes;
    if (text_.size() + more.size() > most)
      throw Failure(LimitPassed("the result", "value_bytes", most));
    text_ += more;
  }

  static Id FileOf(const Row& task) { return task.origin().value_or(Origin()).file; }
  static Id IdOf(const Row& task) { return FileOf(task) + NumberIn(task, "place", 0); }

  void WriteTrees(const std::vector<RowPtr>& tasks) {
    std::unordered_set<Id> waiting;  // The group's rows, until they are written.
    for (const RowPtr& task : tasks) waiting.insert(IdOf(*task));
    for (const RowPtr& task : tasks) {
      const Id file = FileOf(*task);
      const Id parent = NumberIn(*task, "parent", -1);
      if (parent >= 0 && waiting.contains(file + parent)) continue;
      if (waiting.erase(IdOf(*task)) == 0) continue;
      WriteItem(*task, 0);
      WriteBelow(*task, waiting);
    }
    written_.clear();
  }

  // What has been written as a row of its own is passed over, with all below it.
  void WriteBelow(const Row& task, std::unordered_set<Id>& waiting) {
    const Id file = FileOf(task);
    const Id end = file + NumberIn(task, "end", 0);
    written_.insert(IdOf(task));
    for (Id id = IdOf(task) + 1; id < end;) {
      const TaskRow& item = ItemAt(id);
      if (written_.contains(id)) {
        id = std::max(id + 1, file + NumberIn(item, "end", 0));
        continue;
      }
      WriteItem(item, NumberIn(item, "depth", 0) - NumberIn(task, "depth", 0));
      waiting.erase(id++);
    }
  }

  // Each file is read once.
  const TaskRow& ItemAt(Id id) {
    if (!items_.contains(id)) {
      for (const int kind : {kTask, kOtherItem}) {
        for (index::StoredRecord& record : list_.reader().RecordsOf(index::FileOf(id), kind)) {
          const Id key = record.id;
          items_.try_emplace(key, list_, std::move(record));
        }
      }
    }
    return items_.at(id);
  }

  const Details& details_;
  Run& run_;
  TaskList& list_;
  std::string text_;
  std::map<Id, TaskRow> items_;
  std::set<Id> written_;  // The roots of the trees in the group at hand.
};

}  // namespace

std::string Markdown(const syntax::Query& query, std::vector<RowPtr> rows, const Context& context) {
  return Writer(std::any_cast<const Details&>(query.details), context)
      .Write(GroupsOf(query, std::move(rows)));
}

}  // namespace vaultq::engine::tasks
