#include "engine/edit/change/first_line.h"

#include <algorithm>

#include "index/text/lines.h"

namespace vaultq::edit {
namespace {

using tasks::Field;

constexpr MarkedAttribute kMarked[] = {
    {"id", "id", Field::kId},
    {"dependsOn", "dependsOn", Field::kDependsOn},
    {"priority", "priority", Field::kPriority},
    {"recurrence", "repeat", Field::kRecurrence},
    {"onCompletion", "onCompletion", Field::kOnCompletion},
    {"created", "created", Field::kCreated},
    {"start", "start", Field::kStart},
    {"scheduled", "scheduled", Field::kScheduled},
    {"deadline", "due", Field::kDue},
    {"cancelled", "cancelled", Field::kCancelled},
    {"completed", "completion", Field::kDone},
};

}  // namespace

const MarkedAttribute* FindMarked(std::string_view key, bool by_field) {
  for (const MarkedAttribute& marked : kMarked) {
    if (marked.key == key || (by_field && marked.field_key == key)) return &marked;
  }
  return nullptr;
}

FirstLine::FirstLine(const Page& page, const Holder& holder, tasks::TaskFormat format)
    : text(page.text()),
      line{index::LineBegin(text, holder.offset), index::LineEnd(text, holder.offset)} {
  if (holder.is_task()) {
    state = {holder.offset + 1, text.find(']', holder.offset)};
    lead_end = state.end + 1;
  } else {
    lead_end = index::SkipBytes(text, holder.offset, IsAsciiDigit) + 1;
  }
  // The plugin knows only a box of one character, so it is shown the rest after one such.
  constexpr std::string_view kLead = "- [ ] ";
  const std::string shown = std::string(kLead).append(Span{lead_end, line.end}.In(text));
  const tasks::TaskLine read = tasks::ReadTaskLine(shown, format).value_or(tasks::TaskLine());
  const auto in_page = [&](std::size_t offset) { return lead_end + offset - kLead.size(); };
  id_end = words_end = body_end = read.body.size() > 0 ? in_page(read.body.end) : lead_end;
  if (read.block_id.size() > 0) id_end = in_page(read.block_id.end);
  if (!holder.is_task()) return;
  for (const auto& [field, span, value] : read.fields) {
    fields.push_back({field,
                      {in_page(span.begin), in_page(span.end)},
                      {in_page(value.begin), in_page(value.end)}});
  }
  if (fields.empty()) return;
  // To the index, a mark that follows a tag without a space is a part of that tag.
  const std::size_t first = fields.front().span.begin;
  const auto tag = std::ranges::find_if(holder.marks, [first](const index::Mark& mark) {
    return mark.type == index::Mark::Type::kTag && mark.span.begin < first && first < mark.span.end;
  });
  words_end = BlanksBefore(tag == holder.marks.end() ? first : tag->span.begin);
}

const tasks::WrittenField* FirstLine::Find(Field field) const {
  const auto found = std::ranges::find(fields, field, &tasks::WrittenField::field);
  return found == fields.end() ? nullptr : &*found;
}

std::size_t FirstLine::BlanksBefore(std::size_t offset) const {
  while (offset > lead_end && index::IsBlank(text[offset - 1])) --offset;
  return offset;
}

TextEdit FirstLine::Append(std::string_view added, bool before_fields) const {
  const std::size_t at = before_fields ? words_end : body_end;
  if (at == lead_end && at + 1 == line.end)
    return Insertion(line.end, std::string(added.substr(1)));
  const bool is_parted = at == line.end || index::IsBlank(text[at]);
  return Insertion(at, std::string(added) + (is_parted ? "" : " "));
}

}  // namespace vaultq::edit
