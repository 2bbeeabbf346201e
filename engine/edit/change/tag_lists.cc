#include "engine/edit/change/tag_lists.h"

#include <algorithm>

#include "engine/edit/change/entries.h"
#include "engine/edit/change/values.h"
#include "index/extract/attributes.h"
#include "index/text/lines.h"

namespace vaultq::edit {
namespace {

using index::IsOneOf;
using index::kNowhere;

bool IsList(std::string_view value) { return value.starts_with('[') && value.ends_with(']'); }
bool IsQuoted(std::string_view value) {
  return value.size() > 1 && IsOneOf(value[0], "\"'") && value.back() == value[0];
}

std::vector<Span> Words(std::string_view text, Span value) {
  if (IsQuoted(value.In(text))) value = {value.begin + 1, value.end - 1};
  text = text.substr(0, value.end);
  const auto is_gap = [](char32_t c) { return c == ',' || IsSpace(c); };
  std::vector<Span> words;
  for (std::size_t at = value.begin;
       (at = index::SkipCodePoints(text, at, is_gap)) < text.size();) {
    words.push_back({at, index::SkipCodePoints(text, at, [&](char32_t c) { return !is_gap(c); })});
    at = words.back().end;
  }
  return words;
}

// What parts the last two items, if that is only a comma and spaces.
std::string_view Separator(std::string_view text, const std::vector<Span>& items) {
  if (items.size() < 2) return ", ";
  const std::string_view gap = Span{items.end()[-2].end, items.back().begin}.In(text);
  return gap.find_first_not_of(", \t\n") == kNowhere ? gap : ", ";
}

// An item goes with the comma after it, or if it is the last with the one before. Comments stay.
void RemoveItems(std::string_view text, const std::vector<Span>& items,
                 const std::vector<bool>& goes, Edits& edits) {
  const auto kept_end = std::find(goes.rbegin(), goes.rend(), false).base() - goes.begin();
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!goes[i]) continue;
    Span span = items[i];
    const auto is_gap = [](char c) { return IsOneOf(c, ", \t\n"); };
    const std::size_t next = index::SkipBytes(text, span.end, is_gap);
    const bool is_last = static_cast<std::ptrdiff_t>(i) >= kept_end;
    if (!is_last && next == items[i + 1].begin) {
      span.end = next;
    } else if (is_last && i > 0 && index::SkipBytes(text, items[i - 1].end, is_gap) == span.begin) {
      span.begin = items[i - 1].end;
    } else if (index::ByteAt(text, span.end) == ',' && (!is_last || i + 1 == items.size())) {
      ++span.end;
    }
    edits.push_back({span, ""});
  }
  // With no item left, a comma after the last would stand alone.
  if (kept_end == 0 && !items.empty() && index::ByteAt(text, edits.back().span.end) == ',') {
    ++edits.back().span.end;
  }
}

}  // namespace

bool NamesTag(std::string_view item, std::string_view tag, const Limits& limits) {
  return std::ranges::count(index::TagsIn(List{ReadYaml(item, limits)}), tag) > 0;
}

void AddToTagList(std::string_view text, Span value, std::string_view tag, bool quotes_all,
                  const Limits& limits, Edits& edits) {
  const std::string_view written = value.In(text);
  if (IsList(written)) {
    const std::vector<Span> items = FlowItems(text, value);
    const std::string item = quotes_all ? Given{tag}.Toml() : FlowYaml(tag);
    return edits.push_back(
        items.empty() ? Insertion(value.begin + 1, item)
                      : Insertion(items.back().end, std::string(Separator(text, items)) + item));
  }
  const std::vector<Span> words = Words(text, value);
  const Value old = ReadYaml(written, limits);
  if (!words.empty() && !old.is_null() && tag.find_first_of(", \t\"'\\:#") == kNowhere &&
      !IsOneOf(written[0], "|>*&")) {
    const std::string_view hash = text[words.back().begin] == '#' ? "#" : "";
    const std::string_view gap = words.size() == 1 && !hash.empty() ? " " : Separator(text, words);
    return edits.push_back(Insertion(words.back().end, std::string(gap).append(hash).append(tag)));
  }
  List tags;
  for (const std::string& each : index::TagsIn(old)) tags.emplace_back(each);
  tags.emplace_back(tag);
  edits.push_back({value, quotes_all ? Given{tags}.Toml() : FlowYaml(tags)});
}

void RemoveFromTagList(std::string_view text, Span value, std::string_view tag,
                       const Limits& limits, Edits& edits) {
  const bool is_list = IsList(value.In(text));
  const std::vector<Span> items = is_list ? FlowItems(text, value) : Words(text, value);
  std::vector<bool> goes;
  for (const Span item : items) {
    const std::string_view written = item.In(text);
    goes.push_back(written.substr(written.starts_with('#') ? 1 : 0) == tag ||
                   (is_list && NamesTag(written, tag, limits)));
  }
  RemoveItems(text.substr(0, value.end), items, goes, edits);
}

}  // namespace vaultq::edit
