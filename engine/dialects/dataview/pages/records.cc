#include "engine/dialects/dataview/pages/records.h"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <unordered_set>
#include <utility>

#include "engine/dialects/dataview/pages/with_each.h"
#include "engine/language/calendar/dates.h"
#include "index/scan/file_names.h"
#include "index/store/codec.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::dataview {
namespace {

using index::Bounds;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A number is its own entry. Any other value's is a text that starts with a digit for its type, so
// that types sort as in a comparison, where numbers are between links and objects.
constexpr std::string_view kNull = "0";
constexpr std::string_view kArray = "1";
constexpr std::string_view kBoolean = "2";
constexpr std::string_view kDate = "3";
constexpr std::string_view kDuration = "4";
constexpr std::string_view kLink = "5";
constexpr std::string_view kObject = "6";
constexpr std::string_view kString = "7";

// In days, by which a local date may be one off, since its zone is not known when it is stored.
std::string DateEntry(const Value::Date& date, int days_later = 0) {
  constexpr std::int64_t kMiddle = 50'000'000;  // Further from 1970 than any day.
  return fmt::format("{}{:08}", kDate, date.milliseconds / calendar::kDay + kMiddle + days_later);
}

std::string TextEntry(const Value& value) {
  constexpr std::size_t kLongest = 48;  // In code points.
  const auto of = [](std::string_view type, std::string_view text) {
    return std::string(type).append(text.substr(0, OffsetOfCodePoint(text, kLongest)));
  };
  if (value.is_text()) return of(kString, value.text());
  if (value.is_boolean()) return of(kBoolean, value.boolean() ? "1" : "0");
  if (value.is_date()) return DateEntry(value.date());
  if (value.is_link()) return of(kLink, LinkStem(value.link().path));
  if (value.is_duration()) return std::string(kDuration);
  if (value.is_list()) return std::string(kArray);
  return std::string(value.is_map() ? kObject : kNull);
}

double NumberEntry(double number) { return std::isnan(number) ? kInfinity : number; }

Bounds TextsFrom(std::string_view least) {
  return {.texts = {{std::string(least), std::string(index::kAfterTexts)}}};
}

}  // namespace

Value Attribute(const index::StoredRecord& record, std::string_view key) {
  const auto bytes = index::FindAttribute(record.attributes, key);
  return bytes ? index::DecodeValue(*bytes) : Value();
}

std::optional<Value> StoredField(const index::StoredRecord& record, std::string_view name) {
  const auto bytes = index::FindAttribute(record.attributes, FieldKey(name));
  return bytes ? std::optional(index::DecodeValue(*bytes)) : std::nullopt;
}

Map StoredFields(const index::StoredRecord& record) {
  Map attributes;
  index::DecodeAttributes(record.attributes, attributes);
  Map fields;
  for (const auto& [key, value] : attributes) {
    if (key.starts_with(kFieldMark)) fields.Set(std::string_view(key).substr(1), value);
  }
  return fields;
}

std::string_view TitleOf(std::string_view path) {
  path.remove_suffix(index::PageEnding(path).size());
  return index::LastSegment(path);
}

std::string LinkStem(std::string_view path) { return FoldCase(Trim(TitleOf(Trim(path)))); }

List WithAncestors(const List& tags) {
  List all;
  std::unordered_set<std::string_view> seen;
  for (const Value& tag : tags) {
    std::string_view name = tag.text();
    for (; !name.empty() && seen.insert(name).second; name = index::FolderOf(name)) {
      all.emplace_back(name);
    }
  }
  return all;
}

Value Stored(const Value& value, std::string_view path) {
  if (value.is_date() && value.date().is_local) {
    Value::Date date = value.date();
    date.milliseconds += std::exchange(date.offset_seconds, 0) * calendar::kSecond;
    return Value(date);
  }
  if (value.is_link() && Trim(value.link().path).empty()) {
    Value::Link link = value.link();
    link.path = path;
    return Value(std::move(link));
  }
  return WithEach(value, [path](const Value& inner) { return Stored(inner, path); });
}

void AddEntries(std::string_view key, const Value& value, std::vector<index::ViewEntry>& entries) {
  if (value.is_number()) {
    entries.push_back({std::string(key), NumberEntry(value.number())});
  } else {
    entries.push_back({std::string(key), TextEntry(value)});
  }
  if (!value.is_list()) return;
  for (const Value& element : value.list()) AddEntries(key, element, entries);
}

Bounds NotNull() {
  Bounds bounds = TextsFrom(kArray);
  bounds.numbers = {{-kInfinity, kInfinity}};
  return bounds;
}

Bounds EqualTo(const Value& value) {
  if (value.is_number()) {
    return Bounds::Numbers(NumberEntry(value.number()), NumberEntry(value.number()));
  }
  if (!value.is_date()) return Bounds::Text(TextEntry(value));
  return {.texts = {{DateEntry(value.date(), -1), DateEntry(value.date(), 1)}}};
}

Bounds AtLeast(const Value& value) {
  if (value.is_text()) return TextsFrom(kString);
  Bounds bounds = NotNull();
  if (value.is_date()) bounds.texts[0].first = DateEntry(value.date(), -1);
  if (value.is_number()) {
    bounds.numbers[0].first = NumberEntry(value.number());
    bounds.texts[0].first = kObject;
  }
  return bounds;
}

Bounds Containing(const Value& value) {
  return value.is_text() ? TextsFrom(kObject) : EqualTo(value);
}

}  // namespace vaultq::engine::dataview
