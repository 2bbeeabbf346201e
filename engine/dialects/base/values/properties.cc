#include "engine/dialects/base/values/properties.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/dialects/base/values/types.h"
#include "engine/dialects/obsidian/outline.h"
#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::base {
namespace {

constexpr calendar::IsoForm kDateForm = {
    .before_time = "T ", .any_fraction = true, .zone_after_minutes = true};

std::optional<Value::Date> ReadIsoDate(std::string_view text) {
  const std::optional<Value::Date> date = calendar::ReadIsoDate(text, kDateForm);
  return date && !date->is_local ? calendar::LocalDate(date->milliseconds) : date;
}

std::string_view WithoutHashes(std::string_view tag) {
  return tag.substr(std::min(tag.find_first_not_of('#'), tag.size()));
}

void AddTag(std::string_view written, std::vector<std::string>& tags) {
  const std::string_view name = WithoutHashes(Trim(written));
  if (!name.empty()) tags.push_back(std::string("#").append(name));
}

}  // namespace

Value Typed(const Value& value, const std::string& holder) {
  if (value.is_list()) {
    List items;
    items.reserve(value.list().size());
    for (const Value& item : value.list()) items.push_back(Typed(item, holder));
    return items;
  }
  if (value.is_map()) {
    Map members;
    for (const auto& [key, member] : value.map()) members.Set(key, Typed(member, holder));
    return members;
  }
  if (!value.is_text()) return value;
  if (std::optional<Value> link = ReadLink(value.text(), holder)) return *std::move(link);
  if (const std::optional<Value::Date> date = ReadIsoDate(value.text())) return Value(*date);
  return IsUrl(value.text()) ? MakeString(Type::kUrl, value.text()) : value;
}

Map TypedProperties(const Map& frontmatter, const std::string& holder) {
  Map properties;
  properties.reserve(frontmatter.size());
  for (const auto& [key, value] : frontmatter) {
    if (!IsTagsKey(key) || value.is_null()) {
      properties.Set(key, Typed(value, holder));
      continue;
    }
    List tags;
    for (std::string& tag : TagsIn(value)) tags.push_back(MakeString(Type::kTag, std::move(tag)));
    properties.Set(key, std::move(tags));
  }
  return properties;
}

bool IsTagsKey(std::string_view key) { return key.size() == 4 && FoldCase(key) == "tags"; }

std::vector<std::string> TagsIn(const Value& written) {
  std::vector<std::string> tags;
  if (written.is_list()) {
    for (const Value& item : written.list()) AddTag(ToText(item), tags);
    return tags;
  }
  const std::string text = ToText(written);
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(", \t\n", at), text.size());
    AddTag(std::string_view(text).substr(at, end - at), tags);
    at = end + 1;
  }
  return tags;
}

std::string TagKey(std::string_view tag) {
  return FoldCase(tag.substr(tag.starts_with('#') ? 1 : 0));
}

bool IsTagWithin(std::string_view tag, std::string_view wanted) {
  const std::string key = TagKey(tag);
  return key.starts_with(wanted) && (key.size() == wanted.size() || key[wanted.size()] == '/');
}

std::optional<Value> ReadLink(std::string_view text, const std::string& holder) {
  if (!text.starts_with("[[")) return std::nullopt;
  std::optional<obsidian::WrittenLink> link = obsidian::AsWrittenLink(text);
  if (!link || link->is_markdown) return std::nullopt;
  return MakeLink(std::move(link->target), std::move(link->alias), holder);
}

bool IsUrl(std::string_view text) {
  const auto in_scheme = [](char c) {
    return IsAsciiLetter(c) || IsAsciiDigit(c) || c == '+' || c == '-' || c == '.';
  };
  const std::size_t colon = std::ranges::find_if_not(text, in_scheme) - text.begin();
  return colon + 1 < text.size() && text[colon] == ':' && IsAsciiLetter(text[0]) &&
         text.find_first_of(" \t\r\n") == text.npos;
}

std::optional<Value::Date> ReadDate(std::string_view text) {
  const bool is_compact =
      (text.size() == 8 || text.size() == 12) && std::ranges::all_of(text, IsAsciiDigit);
  if (!is_compact) return ReadIsoDate(text);
  const auto two = [text](std::size_t at) { return text.substr(at, 2); };
  const std::string day = fmt::format("{}-{}-{}", text.substr(0, 4), two(4), two(6));
  return ReadIsoDate(text.size() == 8 ? day : fmt::format("{}T{}:{}", day, two(8), two(10)));
}

const Value* FindMember(const Map& object, std::string_view name) {
  if (const Value* exact = object.Find(name)) return exact;
  const std::string folded = FoldCase(name);
  for (const auto& [key, value] : object) {
    if (FoldCase(key) == folded) return &value;
  }
  return nullptr;
}

}  // namespace vaultq::engine::base
