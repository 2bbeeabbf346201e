#include "engine/edit/change/complete.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/dialects/tasks/recurrence.h"
#include "engine/language/calendar/iso.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::edit {
namespace {

namespace calendar = engine::calendar;
using calendar::Day;
using tasks::Field;
using tasks::StatusType;
using tasks::WrittenField;

bool IsMovable(Field field) {
  return field == Field::kStart || field == Field::kScheduled || field == Field::kDue;
}

std::string NextState(const tasks::Settings& settings) {
  std::string in_progress;
  std::string symbol = settings.StatusOf("x").next_symbol;
  for (std::set<std::string> seen; !symbol.empty() && seen.insert(symbol).second;) {
    const tasks::Status& status = settings.StatusOf(symbol);
    if (status.type == StatusType::kTodo && symbol != "x") return symbol;
    if (status.type == StatusType::kInProgress && in_progress.empty()) in_progress = symbol;
    symbol = status.next_symbol;
  }
  return in_progress.empty() ? " " : in_progress;
}

// The edits that make one line of the old: the completed task, or its next occurrence.
class LineChange {
 public:
  LineChange(const FirstLine& line, const tasks::Settings& settings, Day today)
      : line_(line), settings_(settings), today_(today) {}

  Edits Completed(bool has_date) {
    edits_.push_back({line_.state, "x"});
    Remove(Field::kCancelled);
    Date(Field::kDone, has_date, line_.body_end);
    return Finish();
  }

  Edits Next(const tasks::Recurrence& rule) {
    edits_.push_back({line_.state, NextState(settings_)});
    for (const Field field : {Field::kId, Field::kDependsOn, Field::kCancelled, Field::kDone})
      Remove(field);
    const auto movable = std::ranges::find_if(line_.fields, IsMovable, &WrittenField::field);
    Date(Field::kCreated, settings_.sets_created_date,
         movable == line_.fields.end() ? line_.body_end : line_.BlanksBefore(movable->span.begin));
    MoveDates(rule);
    if (line_.id_end > line_.body_end) edits_.push_back({{line_.body_end, line_.id_end}, ""});
    return Finish();
  }

 private:
  std::optional<Day> DayOf(const WrittenField* field) const {
    return field ? calendar::ReadDay(field->value.In(line_.text)) : std::nullopt;
  }

  void Remove(Field field, const WrittenField* kept = nullptr) {
    for (const WrittenField& each : line_.fields) {
      if (each.field != field || &each == kept) continue;
      edits_.push_back({{line_.BlanksBefore(each.span.begin), each.span.end}, ""});
    }
  }

  // Makes the field today, in the old one's place or else at `at`; or removes it.
  void Date(Field field, bool is_wanted, std::size_t at) {
    const WrittenField* old = is_wanted ? line_.Find(field) : nullptr;
    Remove(field, old);
    const std::string today = calendar::DayText(today_);
    if (old) {
      edits_.push_back({old->value, today});
    } else if (is_wanted) {
      edits_.push_back(Insertion(at, tasks::FieldText(field, today, settings_.format)));
    }
  }

  void MoveDates(const tasks::Recurrence& rule) {
    const WrittenField* due = line_.Find(Field::kDue);
    const WrittenField* start = line_.Find(Field::kStart);
    const bool loses_scheduled = settings_.removes_scheduled_date && (due || start);
    const WrittenField* scheduled = loses_scheduled ? nullptr : line_.Find(Field::kScheduled);
    if (loses_scheduled) Remove(Field::kScheduled);
    const std::optional<Day> reference = DayOf(due ? due : scheduled ? scheduled : start);
    if (!reference) return;

    const std::optional<Day> next = rule.NextAfter(rule.when_done ? today_ : *reference);
    for (const WrittenField* field : {start, scheduled, due}) {
      const std::optional<Day> day = DayOf(field);
      if (!day) continue;
      const auto moved =
          next ? calendar::AddDays(*day, (*next - *reference).count()) : std::nullopt;
      if (!moved || !calendar::ReadDay(calendar::DayText(*moved))) {
        throw Failure(Code::kMisuse, "this task's rule gives no next date");
      }
      edits_.push_back({field->value, calendar::DayText(*moved)});
    }
  }

  // A box needs a space after it, even when all else has gone.
  Edits Finish() {
    Sort(edits_);
    std::size_t at = line_.lead_end;
    for (const TextEdit& edit : std::span(edits_).subspan(1)) {
      if (edit.span.begin != at) break;
      if (!edit.replacement.empty()) return std::move(edits_);
      at = edit.span.end;
    }
    if (at > line_.lead_end && !index::IsBlank(index::ByteAt(line_.text, at)))
      ++edits_[1].span.begin;
    return std::move(edits_);
  }

  const FirstLine& line_;
  const tasks::Settings& settings_;
  const Day today_;
  Edits edits_;
};

std::optional<tasks::Recurrence> RuleOf(const FirstLine& line) {
  const WrittenField* written = line.Find(Field::kRecurrence);
  auto rule = written ? tasks::Recurrence::Read(written->value.In(line.text)) : std::nullopt;
  if (!rule) return std::nullopt;
  if (!rule->CanBeFollowed()) {
    throw Failure(Code::kMisuse,
                  fmt::format("no next date can be told for '{}'", written->value.In(line.text)),
                  "--state x only ticks the box");
  }
  for (const WrittenField& field : line.fields) {
    const std::string_view value = field.value.In(line.text);
    if (field.field < Field::kCreated || line.Find(field.field) != &field ||
        calendar::ReadDay(value))
      continue;
    throw Failure(Code::kMisuse, fmt::format("this task recurs, but there is no day {}", value));
  }
  return rule;
}

bool HasMarks(const FirstLine& line, const Holder& task) {
  return !line.fields.empty() || std::ranges::any_of(task.marks, [&](const index::Mark& mark) {
    return mark.type == index::Mark::Type::kEmoji && mark.span.begin < line.line.end;
  });
}

std::string EditedLine(const FirstLine& line, Edits edits) {
  for (TextEdit& edit : edits)
    edit.span = {edit.span.begin - line.line.begin, edit.span.end - line.line.begin};
  return Spliced(line.line.In(line.text), edits);
}

}  // namespace

Completion Complete(const Page& page, const Holder& task, const tasks::Settings& settings,
                    Day today, Edits& edits) {
  const std::string& state = task.object->label;
  if (state == "x" || state == "X" || settings.StatusOf(state).type == StatusType::kDone) {
    return Completion::kNone;
  }
  const FirstLine line(page, task, settings.format);
  if (!settings.Admits(Span{line.lead_end, line.line.end}.In(line.text))) {
    edits.push_back({line.state, "x"});
    return Completion::kTicked;
  }

  const auto add = [&edits](const Edits& more) {
    edits.insert(edits.end(), more.begin(), more.end());
  };
  const std::optional<tasks::Recurrence> rule = RuleOf(line);
  const Edits next = rule ? LineChange(line, settings, today).Next(*rule) : Edits();
  const WrittenField* action = line.Find(Field::kOnCompletion);
  if (action && ToLower(action->value.In(line.text)) == "delete") {
    add(rule ? next
             : Edits{{{line.line.begin, std::min(line.line.end + 1, line.text.size())}, ""}});
    return Completion::kRemoved;
  }

  add(LineChange(line, settings, today)
          .Completed(settings.are_in_vault ? settings.sets_done_date : HasMarks(line, task)));
  if (!rule) return Completion::kTicked;
  if (settings.recurs_on_next_line) {
    edits.push_back(Insertion(line.line.end, "\n" + EditedLine(line, next)));
    return Completion::kFollowed;
  }
  edits.push_back(Insertion(line.line.begin, EditedLine(line, next) + "\n"));
  return Completion::kTicked;
}

}  // namespace vaultq::edit
