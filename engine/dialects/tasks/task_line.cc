// Every look back from the end stops at a `#` or a mark, so a line is read in linear time.
#include "engine/dialects/tasks/task_line.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "index/markdown/block_parser.h"
#include "index/text/lines.h"
#include "parser/dialects/tasks/vocabulary.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::tasks {
namespace {

using index::ByteAt;
using index::IsOneOf;
using index::kNowhere;
using index::SpanOf;
using syntax::tasks::kNoPriority;
using syntax::tasks::kPriorities;

// Whether `text` is not empty and has only ASCII letters, digits and `others`.
bool IsMadeOf(std::string_view text, std::string_view others) {
  return !text.empty() && std::ranges::all_of(text, [others](unsigned char c) {
    return IsAsciiLetter(c) || IsAsciiDigit(c) || IsOneOf(c, others);
  });
}

std::vector<std::string_view> SplitAtCommas(std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t begin = 0, end = 0; begin <= text.size(); begin = end + 1) {
    end = std::min(text.find(',', begin), text.size());
    parts.push_back(Trim(text.substr(begin, end - begin)));
  }
  return parts;
}

bool IsId(std::string_view text) { return IsMadeOf(text, "_-"); }
bool IsIdList(std::string_view text) { return std::ranges::all_of(SplitAtCommas(text), IsId); }
bool IsRule(std::string_view text) { return IsMadeOf(text, ", !"); }
bool IsWord(std::string_view text) {
  return IsMadeOf(text, "") && std::ranges::none_of(text, IsAsciiDigit);
}
bool IsPriority(std::string_view text) {
  return text != kPriorities[kNoPriority] && std::ranges::count(kPriorities, text) > 0;
}
bool IsDate(std::string_view text) {
  return std::ranges::equal(text, std::string_view("0000-00-00"), [](char c, char form) {
    return form == '-' ? c == '-' : IsAsciiDigit(c);
  });
}

struct Spelling {
  std::array<std::string_view, 3> marks;
  std::string_view key;
  bool (*is_value)(std::string_view text);
};

// In the order of Field.
constexpr std::array<Spelling, 11> kSpellings = {{
    {{"🆔"}, "id", IsId},
    {{"⛔"}, "dependsOn", IsIdList},
    {{}, "priority", IsPriority},
    {{"🔁"}, "repeat", IsRule},
    {{"🏁"}, "onCompletion", IsWord},
    {{"➕"}, "created", IsDate},
    {{"🛫"}, "start", IsDate},
    {{"⏳", "⌛"}, "scheduled", IsDate},
    {{"📅", "📆", "🗓"}, "due", IsDate},
    {{"❌"}, "cancelled", IsDate},
    {{"✅"}, "completion", IsDate},
}};
constexpr std::array<std::string_view, 6> kPriorityMarks = {"🔺", "⏫", "🔼", "", "🔽", "⏬"};

// The rank of a priority's name or mark.
int RankOf(std::string_view priority) {
  for (std::size_t rank = 0; rank < kPriorities.size(); ++rank) {
    if (priority == kPriorities[rank] || priority == kPriorityMarks[rank]) {
      return static_cast<int>(rank);
    }
  }
  return kNoPriority;
}

// In these three, `text` is a part of `line`, and is what the field or tag must end.
std::optional<WrittenField> LastMarkedField(std::string_view text, std::string_view line) {
  constexpr std::string_view kAsEmoji = "\uFE0F";
  std::string_view before = text;
  while (!before.empty() && (before.back() & 0x80) == 0 && before.back() != '#') {
    before.remove_suffix(1);
  }
  const std::string_view value = Trim(text.substr(before.size()));
  if (before.ends_with(kAsEmoji)) before.remove_suffix(kAsEmoji.size());
  const auto from = [&](std::string_view mark) {
    return SpanOf(text.substr(before.size() - mark.size()), line);
  };

  for (const std::string_view mark : kPriorityMarks) {
    if (mark.empty() || !value.empty() || !before.ends_with(mark)) continue;
    const Span span = from(mark);
    return WrittenField{Field::kPriority, span, {span.begin, span.begin + mark.size()}};
  }
  for (std::size_t field = 0; field < kSpellings.size(); ++field) {
    for (const std::string_view mark : kSpellings[field].marks) {
      if (mark.empty() || !before.ends_with(mark) || !kSpellings[field].is_value(value)) continue;
      return WrittenField{static_cast<Field>(field), from(mark), SpanOf(value, line)};
    }
  }
  return std::nullopt;
}

std::optional<WrittenField> LastDataviewField(std::string_view text, std::string_view line) {
  const std::string_view closed =
      text.ends_with(',') ? Trim(text.substr(0, text.size() - 1)) : text;
  if (!closed.ends_with(']') && !closed.ends_with(')')) return std::nullopt;
  const std::size_t opener = closed.find_last_of("[(#");
  if (ByteAt(closed, opener) != (closed.back() == ']' ? '[' : '(')) return std::nullopt;
  const std::string_view inside = Trim(Span{opener + 1, closed.size() - 1}.In(closed));
  const std::size_t colons = inside.find("::");
  if (colons == kNowhere) return std::nullopt;

  const auto spelling = std::ranges::find(kSpellings, inside.substr(0, colons), &Spelling::key);
  const std::string_view value = Trim(inside.substr(colons + 2));
  if (spelling == kSpellings.end() || !spelling->is_value(value)) return std::nullopt;
  return WrittenField{static_cast<Field>(spelling - kSpellings.begin()),
                      {SpanOf(closed, line).begin + opener, SpanOf(text, line).end},
                      SpanOf(value, line)};
}

constexpr std::string_view kNotInTags = " !@#$%^&*(),.?\":{}|<>";

bool StartsTag(std::string_view text, std::size_t at) {
  if (ByteAt(text, at) != '#') return false;
  if (at == 0) return true;
  do --at;
  while (at > 0 && IsContinuationByte(text[at]));
  return IsSpace(NextCodePoint(text, at));
}

std::optional<Span> LastTag(std::string_view text, std::string_view line) {
  const std::size_t at = text.find_last_of(kNotInTags);
  if (!StartsTag(text, at) || at + 1 == text.size()) return std::nullopt;
  return SpanOf(text.substr(at), line);
}

std::size_t FindBox(std::string_view line, std::optional<std::size_t> marker) {
  if (marker) return index::SkipBytes(line, index::SkipListMarker(line, *marker), index::IsBlank);
  for (std::size_t at = 0;;) {
    const std::size_t begin = index::SkipBytes(line, at, index::IsMargin);
    const std::size_t end = index::SkipListMarker(line, begin);
    if (end <= begin) return at == 0 ? kNowhere : index::SkipBytes(line, at, index::IsBlank);
    at = end;
  }
}

}  // namespace

const WrittenField* TaskLine::Find(Field field) const {
  const auto found = std::ranges::find(fields, field, &WrittenField::field);
  return found == fields.end() ? nullptr : &*found;
}

std::string_view TaskLine::ValueOf(Field field) const {
  const WrittenField* written = Find(field);
  return written ? written->value.In(line) : std::string_view();
}

std::string TaskLine::Description() const {
  std::string description(text.In(line));
  for (const Span tag : last_tags) {
    description.append(description.empty() ? "" : " ").append(tag.In(line));
  }
  return description;
}

int TaskLine::Rank() const { return RankOf(ValueOf(Field::kPriority)); }

std::vector<std::string_view> TaskLine::DependsOn() const {
  if (!Find(Field::kDependsOn)) return {};
  return SplitAtCommas(ValueOf(Field::kDependsOn));
}

std::string TaskLine::OnCompletion() const {
  const std::string action = ToLower(ValueOf(Field::kOnCompletion));
  return action == "delete" || action == "keep" ? action : "";
}

std::optional<TaskLine> ReadTaskLine(std::string_view line, TaskFormat format,
                                     std::optional<std::size_t> marker) {
  const std::size_t box = FindBox(line, marker);
  if (ByteAt(line, box) != '[' || box + 1 == line.size()) return std::nullopt;
  TaskLine task{.line = line, .status = {box + 1, box + 1}};
  NextCodePoint(line, task.status.end);
  if (!index::HasAt(line, task.status.end, "] ")) return std::nullopt;

  std::string_view text = Trim(line.substr(task.status.end + 2));
  const auto cut_at = [&](std::size_t offset) {
    text = Trim(Span{SpanOf(text, line).begin, offset}.In(line));
  };
  if (const std::size_t at = text.rfind(" ^");
      at != kNowhere && IsMadeOf(text.substr(at + 2), "-")) {
    task.block_id = SpanOf(text.substr(at + 2), line);
    cut_at(task.block_id.begin - 1);
  }
  task.body = SpanOf(text, line);

  const auto last_field = format == TaskFormat::kEmoji ? LastMarkedField : LastDataviewField;
  while (true) {
    if (const std::optional<WrittenField> field = last_field(text, line)) {
      cut_at(task.fields.emplace_back(*field).span.begin);
    } else if (const std::optional<Span> tag = LastTag(text, line)) {
      cut_at(task.last_tags.emplace_back(*tag).begin);
    } else {
      break;
    }
  }
  task.text = SpanOf(text, line);
  std::ranges::reverse(task.fields);
  std::ranges::reverse(task.last_tags);
  return task;
}

std::string FieldText(Field field, std::string_view value, TaskFormat format) {
  const Spelling& spelling = kSpellings.at(static_cast<std::size_t>(field));
  if (format == TaskFormat::kDataview) return fmt::format("  [{}:: {}]", spelling.key, value);
  if (field == Field::kPriority) return fmt::format(" {}", kPriorityMarks.at(RankOf(value)));
  return fmt::format(" {} {}", spelling.marks[0], value);
}

std::vector<std::string_view> TagsIn(std::string_view description) {
  std::vector<std::string_view> tags;
  for (std::size_t at = 0; (at = description.find('#', at)) != kNowhere; ++at) {
    if (!StartsTag(description, at)) continue;
    const std::size_t end = description.find_first_of(kNotInTags, at + 1);
    const std::string_view tag = Trim(description.substr(at, end - at));
    if (tag.size() > 1) tags.push_back(tag);
  }
  return tags;
}

}  // namespace vaultq::engine::tasks
