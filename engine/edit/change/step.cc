#include "engine/edit/change/step.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "engine/edit/change/complete.h"
#include "engine/edit/change/frontmatter.h"
#include "engine/edit/change/marks.h"
#include "engine/query/objects/builtins.h"
#include "index/extract/attributes.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"
#include "parser/diagnostics.h"

namespace vaultq::edit {
namespace {

using index::Mark;

void RequireTask(const Holder& holder) {
  if (holder.is_task()) return;
  throw Failure(Code::kMisuse,
                fmt::format("this is {}, not a task", holder.is_page() ? "a page" : "an item"));
}

bool Holds(const Map& map, std::string_view key, const Value& value) {
  const Value* found = FindPath(map, key);
  return found && Same(*found, value);
}

// Outside square brackets, a tag in a value is also a tag of what holds the value.
bool ShowsTags(std::string_view text, const Mark& mark) {
  return mark.type == Mark::Type::kAttribute && text[mark.span.begin] != '[';
}

std::string_view HintFor(std::string_view builtin) {
  if (builtin == "done" || builtin == "state") return "use --done, --undone or --state";
  return builtin == "tags" || builtin == "itags" ? "use --add-tag or --remove-tag" : "";
}

}  // namespace

Intent& Step::IntentFor(const Holder& holder) {
  if (!holder.is_page()) return intents_.items[holder.offset];
  return intents_.page ? *intents_.page : intents_.page.emplace();
}

FirstLine Step::FirstLineOf(const Holder& holder) const {
  return {page_, holder, habits_.tasks.format};
}

bool Step::Complete(const Holder& task, engine::calendar::Day today) {
  RequireTask(task);
  const Completion completion = edit::Complete(page_, task, habits_.tasks, today, edits_);
  if (completion == Completion::kNone) return true;
  IntentFor(task) = {
      .state = "x", .is_completed = true, .may_hand_over = completion != Completion::kTicked};
  return completion != Completion::kRemoved;
}

void Step::Reopen(const Holder& task) {
  SetState(task, " ");
  Marks dates = MarksOrFieldsOf(task, "completed");
  const auto is_own = [](const Mark& mark) {
    return mark.type != Mark::Type::kEmoji && mark.name == "completed";
  };
  // [completed:: ...] is not the plugin's. It stays, and is then what counts.
  if (std::erase_if(dates, is_own) > 0) IntentFor(task).is_completed = true;
  UnsetInText(task, dates);
}

void Step::SetState(const Holder& task, const std::string& state) {
  RequireTask(task);
  if (task.object->label == state) return;
  const std::string box = fmt::format("[{}] ", state);
  if (const auto match = index::MatchCheckbox(box, 0); !match || match->name.In(box) != state) {
    throw Failure(Code::kMisuse, "no box can hold that");
  }
  edits_.push_back({FirstLineOf(task).state, state});
  IntentFor(task).state = state;
}

// A page's `created` and `tags` are built in, but its frontmatter is their usual place.
void Step::RequireWritable(const Holder& holder, const std::string& key, bool is_set) const {
  if (!engine::FindBuiltin(holder.is_page() ? index::Kind::kPage : holder.object->kind, key))
    return;
  if (holder.attributes.Find(key)) return;
  if (holder.is_page() &&
      (key == "created" || key == "tags" || (!is_set && page_.frontmatter_keys().Find(key))))
    return;
  throw Failure(Code::kMisuse, "it is built in, and not written in the note",
                std::string(HintFor(key)));
}

void Step::Set(const Holder& holder, const std::string& key, const Given& given) {
  RequireWritable(holder, key, true);
  holder.is_page() ? SetOnPage(holder, key, given) : SetOnItem(holder, key, given);
}

// The last mark is the one that counts, unless it gathers the others into a list.
void Step::SetInText(const Holder& holder, const Marks& marks, const TextEdit& last) {
  edits_.push_back(last);
  std::vector<Span> gathered;
  for (const Mark& mark : marks) {
    IntentFor(holder).may_change_tags |= !holder.is_page() && ShowsTags(page_.text(), mark);
    if (&mark != &marks.back() && mark.gathers && marks.back().gathers)
      gathered.push_back(mark.span);
  }
  RemoveSpans(page_, holder, std::move(gathered), edits_);
}

void Step::SetOnPage(const Holder& page, const std::string& key, const Given& given) {
  const Marks marks = MarksOf(page, key);
  const std::string spelled = SpelledKey(page_, key);
  const bool is_in_frontmatter = FindPath(page_.frontmatter_keys(), spelled) != nullptr;
  const bool frontmatter_has_it = Holds(page_.frontmatter_keys(), spelled, given.value);
  if (marks.empty() ? frontmatter_has_it : Holds(page.attributes, key, given.value)) return;

  Intent& intent = IntentFor(page);
  intent.attributes[key] = given.value;
  intent.may_change_tags = ToLower(key) == "tags";
  if (intent.may_change_tags) {
    UnsetInText(page, marks);  // Tags add up, so they are gathered in one place.
    intent.attributes[key] = given.value;
  } else if (!marks.empty()) {
    SetInText(page, marks, ReplaceValue(page_, marks.back(), given));
    if (!is_in_frontmatter) return;
  }
  if (!frontmatter_has_it) SetInFrontmatter(page_, key, given, edits_);
}

void Step::SetOnItem(const Holder& item, std::string key, Given given) {
  const bool has_fields = habits_.has_fields();
  const MarkedAttribute* marked = item.is_task() ? FindMarked(key, has_fields) : nullptr;
  if (marked && has_fields && !item.attributes.Find(key)) key = marked->field_key;
  if (Holds(item.attributes, key, given.value)) return;
  const Marks marks = MarksOf(item, key);
  const Mark* emoji =
      !marks.empty() && marks.back().type == Mark::Type::kEmoji ? &marks.back() : nullptr;
  const std::optional<Value> fitting = marked ? AsMarked(*marked, given.value) : std::nullopt;
  const bool is_marked = fitting && (emoji || marks.empty() || has_fields);
  if (is_marked && (emoji || !has_fields)) given = {*fitting};
  if (is_marked && !emoji && has_fields) given = Given::Typed(ToText(*fitting), page_.limits());
  if (Holds(item.attributes, key, given.value)) return;

  if (emoji && is_marked) {
    const std::string mark = MarkText(*marked, *fitting, tasks::TaskFormat::kEmoji).substr(1);
    SetInText(item, marks,
              marked->field == tasks::Field::kPriority
                  ? TextEdit{emoji->span, mark}
                  : TextEdit{index::SpanOf(emoji->value, page_.text()), ToText(*fitting)});
  } else if (!emoji && !marks.empty()) {
    SetInText(item, marks, ReplaceValue(page_, marks.back(), given));
  } else if (is_marked) {
    edits_.push_back(
        FirstLineOf(item).Append(MarkText(*marked, *fitting, habits_.tasks.format), false));
  } else {
    UnsetInText(item, marks);
    const bool is_single = habits_.single_colon && key.find(' ') == index::kNowhere;
    const std::string field =
        fmt::format(" [{}{} {}]", key, is_single ? ":" : "::", given.Inline(page_.limits()));
    edits_.push_back(FirstLineOf(item).Append(field, true));
  }
  IntentFor(item).attributes[key] = given.value;
}

void Step::UnsetInText(const Holder& holder, const Marks& marks) {
  std::vector<Span> spans;
  for (const Mark& mark : marks) {
    Intent& intent = IntentFor(holder);
    intent.attributes[std::string(mark.name)] = std::nullopt;
    intent.may_change_tags |= !holder.is_page() && ShowsTags(page_.text(), mark);
    // The plugin writes two spaces before a field.
    const bool has_two = holder.is_task() && habits_.has_fields() && FindMarked(mark.name, true) &&
                         std::string_view(page_.text()).substr(0, mark.span.begin).ends_with("  ");
    spans.push_back({mark.span.begin - (has_two ? 1 : 0), mark.span.end});
  }
  RemoveSpans(page_, holder, std::move(spans), edits_);
}

// With those of the field that stands in for its mark.
Marks Step::MarksOrFieldsOf(const Holder& holder, const std::string& key) const {
  Marks marks = MarksOf(holder, key);
  const MarkedAttribute* marked =
      holder.is_task() && habits_.has_fields() ? FindMarked(key, false) : nullptr;
  if (marked && marked->field_key != key)
    std::ranges::copy(MarksOf(holder, marked->field_key), std::back_inserter(marks));
  return marks;
}

void Step::Unset(const Holder& holder, const std::string& key) {
  RequireWritable(holder, key, false);
  UnsetInText(holder, MarksOrFieldsOf(holder, key));
  if (!holder.is_page()) return;
  if (FindPath(page_.frontmatter_keys(), SpelledKey(page_, key))) {
    UnsetInFrontmatter(page_, key, edits_);
    IntentFor(holder).attributes[key] = std::nullopt;
  }
  if (intents_.page) intents_.page->may_change_tags = ToLower(key) == "tags";
}

void Step::AddTag(const Holder& holder, const std::string& tag) {
  if (std::ranges::count(holder.tags, tag) > 0) return;
  IntentFor(holder).tags.emplace(holder.tags).push_back(tag);
  if (holder.is_page()) return AddTagToFrontmatter(page_, original_, tag, edits_);
  edits_.push_back(FirstLineOf(holder).Append(" " + TagText(tag), true));
}

void Step::RemoveTag(const Holder& holder, const std::string& tag) {
  if (std::ranges::count(holder.tags, tag) == 0) return;
  std::erase(IntentFor(holder).tags.emplace(holder.tags), tag);
  if (holder.is_page()) RemoveTagFromFrontmatter(page_, tag, edits_);
  RemoveTagFromText(page_, holder, tag, edits_);
}

Edits Step::TakeEdits() {
  Sort(edits_);
  // When the last lines go and had no line break, the line before them loses its own.
  const std::string& text = page_.text();
  std::size_t end = text.size();
  auto edit = edits_.rbegin();
  for (; edit != edits_.rend() && edit->span.end == end && edit->replacement.empty(); ++edit)
    end = edit->span.begin;
  if (end > 0 && end < text.size() && text[end - 1] == '\n' && !text.ends_with('\n')) {
    --std::prev(edit)->span.begin;
  }
  return std::move(edits_);
}

}  // namespace vaultq::edit
