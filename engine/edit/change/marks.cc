#include "engine/edit/change/marks.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/edit/change/tag_lists.h"
#include "index/extract/attributes.h"
#include "index/markdown/syntax.h"
#include "index/text/lines.h"

namespace vaultq::edit {
namespace {

using index::ByteAt;
using index::IsBlank;
using index::Mark;
using tasks::Field;

// Spans with only blanks between them go as one.
std::vector<Span> Joined(std::string_view text, std::vector<Span> spans) {
  std::ranges::sort(spans, {}, &Span::begin);
  std::vector<Span> joined;
  for (const Span span : spans) {
    if (!joined.empty() && index::SkipBytes(text, joined.back().end, IsBlank) >= span.begin) {
      joined.back().end = std::max(joined.back().end, span.end);
    } else {
      joined.push_back(span);
    }
  }
  return joined;
}

}  // namespace

Marks MarksOf(const Holder& holder, std::string_view key) {
  Marks marks;
  for (const Mark& mark : holder.marks) {
    if (mark.type != Mark::Type::kTag && mark.name == key) marks.push_back(mark);
  }
  return marks;
}

void RemoveSpans(const Page& page, const Holder& holder, std::vector<Span> spans, Edits& edits) {
  const std::string_view text = page.text();
  const std::size_t lead_end = holder.is_page() ? 0 : FirstLine(page, holder, {}).lead_end;
  for (Span span : Joined(text, std::move(spans))) {
    const Span line{index::LineBegin(text, span.begin), index::LineEnd(text, span.end)};
    const bool is_first =
        index::SkipBytes(text, std::max(line.begin, lead_end), index::IsMargin) >= span.begin;
    if (is_first && line.begin >= lead_end &&
        index::SkipBytes(text, span.end, IsBlank) == line.end) {
      span = {line.begin, std::min(line.end + 1, text.size())};
    } else if (!is_first) {
      span.begin -= IsBlank(text[span.begin - 1]) ? 1 : 0;
    } else if (IsBlank(ByteAt(text, span.end))) {
      ++span.end;  // The space before it belongs to the box, the marker or the margin.
    }
    edits.push_back({span, ""});
  }
}

TextEdit ReplaceValue(const Page& page, const Mark& mark, const Given& given) {
  const std::string_view text = page.text();
  std::string written = given.Inline(page.limits());
  if (!mark.value.empty()) return {index::SpanOf(mark.value, text), std::move(written)};
  std::size_t at = mark.span.end;
  if (index::IsOneOf(text[at - 1], "])")) --at;
  return Insertion(at, (IsBlank(text[at - 1]) ? "" : " ") + written);
}

std::optional<Value> AsMarked(const MarkedAttribute& marked, const Value& value) {
  const bool is_ids = marked.field == Field::kDependsOn;
  const bool takes_number = is_ids || marked.field == Field::kId;
  if (!value.is_text() && !(takes_number && value.is_number()) && !(is_ids && value.is_list())) {
    return std::nullopt;
  }
  // It fits if the plugin reads it back, which as a field shows for a priority too.
  const std::string text = ToText(value);
  const std::string line =
      "- [ ] a" + tasks::FieldText(marked.field, text, tasks::TaskFormat::kDataview);
  const auto read = tasks::ReadTaskLine(line, tasks::TaskFormat::kDataview);
  if (text.empty() || !read || read->fields.size() != 1 || read->ValueOf(marked.field) != text)
    return std::nullopt;
  if (!is_ids) return text;
  const std::vector<std::string_view> ids = read->DependsOn();
  return List(ids.begin(), ids.end());
}

std::string MarkText(const MarkedAttribute& marked, const Value& value, tasks::TaskFormat format) {
  return tasks::FieldText(marked.field, ToText(value), format);
}

std::string TagText(std::string_view tag) {
  const std::string plain = fmt::format("#{}", tag);
  const std::optional<index::NameMatch> match = index::MatchTag(plain, 0);
  return match && match->name.In(plain) == tag ? plain : fmt::format("#<{}>", tag);
}

void RemoveTagFromText(const Page& page, const Holder& holder, std::string_view tag, Edits& edits) {
  std::vector<Span> spans;
  std::size_t list_end = 0;
  for (const Mark& mark : holder.marks) {
    if (mark.span.begin < list_end) continue;
    if (mark.type == Mark::Type::kTag && mark.name == tag) spans.push_back(mark.span);
    if (mark.type != Mark::Type::kAttribute || mark.name != "tags" || mark.value.empty()) continue;
    list_end = mark.span.end;
    const Value value = Given::Typed(mark.value, page.limits()).value;
    const std::vector<std::string> listed = index::TagsIn(value);
    if (!listed.empty() && std::ranges::count(listed, tag) == std::ssize(listed)) {
      spans.push_back(mark.span);
    } else {
      RemoveFromTagList(page.text(), index::SpanOf(mark.value, page.text()), tag, page.limits(),
                        edits);
    }
  }
  RemoveSpans(page, holder, std::move(spans), edits);
}

}  // namespace vaultq::edit
