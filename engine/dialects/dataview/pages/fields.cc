#include "engine/dialects/dataview/pages/fields.h"

#include <algorithm>

#include "engine/dialects/dataview/pages/with_each.h"
#include "engine/dialects/dataview/time/dates.h"
#include "engine/language/calendar/iso.h"
#include "index/text/lines.h"
#include "parser/dialects/dataview/literals.h"

namespace vaultq::engine::dataview {
namespace {

using index::kNowhere;
using namespace syntax::dataview;

std::optional<Value> TakeAtom(std::string_view& text) {
  if (const auto date = TakeDate(text)) return Value(*date);
  if (const auto duration = TakeDuration(text)) return Value(Normalised(*duration));
  if (auto string = TakeString(text)) return Value(*std::move(string));
  if (auto tag = TakeTag(text)) return Value(*std::move(tag));
  if (auto link = TakeLink(text)) return Value(*std::move(link));
  if (const auto boolean = TakeBoolean(text)) return Value(*boolean);
  if (const auto number = TakeNumber(text)) return Value(*number);
  if (Take(text, "null")) return Value("null");
  return std::nullopt;
}

Value ReadValue(std::string_view written) {
  written = Trim(written);
  if (written.empty()) return {};
  List atoms;
  for (std::string_view rest = written;;) {
    std::optional<Value> atom = TakeAtom(rest);
    if (!atom) return written;
    if (rest.empty() && atoms.empty()) return *std::move(atom);
    atoms.push_back(*std::move(atom));
    if (rest.empty()) return atoms;
    if (!Take(rest = SkipSpace(rest), ",")) return written;
    rest = SkipSpace(rest);
    if (rest.empty() && atoms.size() == 1) return atoms;
  }
}

struct Found {
  Span span;
  std::string_view key;
  std::string_view value;
};

// For each offset, the first `closer` from there on that closes no later `opener`.
std::vector<std::size_t> UnmatchedClosers(std::string_view line, char opener, char closer) {
  std::vector<std::size_t> next(line.size() + 2, kNowhere);
  for (std::size_t at = line.size(); at-- > 0;) {
    if (line[at] == closer) {
      next[at] = at;
    } else if (line[at] == opener) {
      next[at] = next[at + 1] == kNowhere ? kNowhere : next[next[at + 1] + 1];
    } else {
      next[at] = next[at + (line[at] == '\\' ? 2 : 1)];
    }
  }
  return next;
}

void FindBracketed(std::string_view line, char opener, char closer, std::vector<Found>& found) {
  std::vector<std::size_t> closers;
  for (std::size_t at = 0; (at = line.find(opener, at)) != kNowhere; ++at) {
    const std::string_view plain = line.substr(0, line.find_first_of("[]()", at + 1));
    const std::size_t colons = plain.find("::", at);
    if (colons == kNowhere) continue;
    if (closers.empty()) closers = UnmatchedClosers(line, opener, closer);
    const std::size_t end = closers[colons + 2];
    if (end == kNowhere) continue;
    found.push_back(
        {{at, end + 1}, Trim(Span{at + 1, colons}.In(line)), Span{colons + 2, end}.In(line)});
    at = end;
  }
}

// The first of the `signs` that a day follows.
void FindMark(std::string_view text, std::string_view key,
              std::initializer_list<std::string_view> signs, std::vector<Found>& found) {
  std::optional<Found> first;
  for (const std::string_view sign : signs) {
    for (std::size_t at = 0; (at = text.find(sign, at)) != kNowhere; ++at) {
      const std::string_view rest = text.substr(at + sign.size());
      const std::string_view day = SkipSpace(rest).substr(0, calendar::kDayTextSize);
      if (!HasForm(day, "0000-00-00")) continue;
      if (!first || at < first->span.begin) first = {{at, index::SpanOf(day, text).end}, key, day};
      break;
    }
  }
  if (first) found.push_back(*first);
}

// Those that no earlier one overlaps, in order.
std::vector<Found> FindFields(std::string_view text, bool with_marks) {
  std::vector<Found> found;
  if (text.find("::") != kNowhere) {
    FindBracketed(text, '[', ']', found);
    FindBracketed(text, '(', ')', found);
  }
  if (with_marks && AsciiPrefixSize(text) < text.size()) {
    FindMark(text, "created", {"➕"}, found);
    FindMark(text, "start", {"🛫"}, found);
    FindMark(text, "scheduled", {"⏳", "⌛"}, found);
    FindMark(text, "due", {"📅", "📆", "🗓", "🗓\uFE0F"}, found);
    FindMark(text, "completion", {"✅"}, found);
  }
  std::ranges::sort(found, {}, [](const Found& field) { return field.span.begin; });
  std::vector<Found> apart;
  for (const Found& field : found) {
    if (apart.empty() || apart.back().span.end <= field.span.begin) apart.push_back(field);
  }
  return apart;
}

// U+FE0F counts as a letter, being a mark, but here it is the end of an emoji.
bool StartsKey(char32_t c) { return (IsLetter(c) && c != 0xFE0F) || IsAsciiDigit(c) || c == '_'; }

}  // namespace

Value FromFrontmatter(const Value& value) {
  if (value.is_text()) {
    if (const auto date = Wholly(TakeDate, value.text())) return Value(*date);
    if (const auto duration = Wholly(TakeDuration, value.text())) return Value(*duration);
    if (auto link = Wholly(TakeLink, value.text())) return Value(*std::move(link));
  }
  return WithEach(value, FromFrontmatter);
}

std::string CanonicalKey(std::string_view key) {
  std::string kept;
  bool after_space = false;
  for (std::size_t at = 0; at < key.size();) {
    const char32_t c = NextCodePoint(key, at);
    if (IsSpace(c) && !after_space) kept += '-';
    if (IsNameCharacter(c)) AppendCodePoint(c, kept);
    after_space = IsSpace(c);
  }
  return ToLower(kept);
}

void Fields::Add(std::string_view key, Value value) {
  const auto [place, is_new] = places_.try_emplace(std::string(key), entries_.size());
  if (is_new) entries_.emplace_back(key, List());
  entries_[place->second].second.push_back(std::move(value));
}

void Fields::Add(const Fields& others) {
  for (const auto& [key, values] : others) {
    for (const Value& value : values) Add(key, value);
  }
}

void Fields::AddLine(std::string_view line) {
  const std::vector<Found> found = FindFields(line, /*with_marks=*/false);
  for (const Found& field : found) Add(field.key, ReadValue(field.value));
  if (found.empty()) AddWholeLine(line);
}

void Fields::AddItem(std::string_view text, bool is_task) {
  const std::vector<Found> found = FindFields(text, /*with_marks=*/true);
  for (const Found& field : found) Add(field.key, ReadValue(field.value));
  if (found.empty() && !is_task) AddWholeLine(text);
}

void Fields::AddWholeLine(std::string_view line) {
  const std::size_t colons = line.find("::");
  if (colons == kNowhere) return;
  const std::string_view before = Trim(line.substr(0, colons));
  Span key;
  key.begin = index::SkipCodePoints(before, 0, [](char32_t c) { return !StartsKey(c); });
  key.end = index::SkipCodePoints(
      before, key.begin, [](char32_t c) { return IsNameCharacter(c) || IsSpace(c) || c == '/'; });
  if (before.find_first_not_of("*~_`", key.end) != kNowhere) return;
  Add(key.In(before), ReadValue(line.substr(colons + 2)));
}

void Fields::AddCanonicalKeys() {
  Fields canonical;
  for (const auto& [key, values] : entries_) {
    const std::string spelling = CanonicalKey(key);
    if (places_.contains(spelling)) continue;
    for (const Value& value : values) canonical.Add(spelling, value);
  }
  Add(canonical);
}

const Value* Fields::FirstValueOf(std::string_view key) const {
  const auto place = places_.find(std::string(key));
  return place == places_.end() ? nullptr : &entries_[place->second].second.front();
}

Map Fields::ToMap() const {
  Map map;
  for (const auto& [key, values] : entries_) map.Set(key, values.size() == 1 ? values[0] : values);
  return map;
}

}  // namespace vaultq::engine::dataview
