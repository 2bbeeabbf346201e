#include "engine/cli/output/display_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "vaultq/display.h"

namespace vaultq::cli {
namespace {

std::string LinkText(const Value::Link& link) {
  if (link.display && !link.display->empty()) return *link.display;
  if (link.form == Value::Link::Form::kBare || link.path.find("://") != link.path.npos)
    return link.path;
  std::string name = link.path.substr(link.path.rfind('/') + 1);
  if (name.ends_with(".md")) name.resize(name.size() - 3);
  return link.subpath.empty() ? name : name + (name.empty() ? "" : " > ") + link.subpath;
}

// "2024-03-14 09:30", with the seconds only if there are any, and with a zone that was written.
std::string DateText(const Value& date) {
  std::string text = ToText(date);
  const std::size_t time = text.find('T');
  if (time == text.npos) return text;
  text[time] = ' ';
  const std::size_t seconds = time + 6;
  const std::size_t zone = std::min(text.find_first_of("Z+-", seconds), text.size());
  const std::size_t kept = text.compare(seconds, 3, ":00") == 0 ? seconds : seconds + 3;
  return text.erase(kept, zone - kept);
}

std::string DurationText(const Value::Duration& duration) {
  constexpr std::string_view kUnits[] = {"year", "month",  "week",   "day",
                                         "hour", "minute", "second", "millisecond"};
  std::string text;
  for (std::size_t unit = 0; unit < duration.parts.size(); ++unit) {
    const double count = std::round(duration.parts[unit] * 1000) / 1000;
    if (count == 0) continue;
    text += fmt::format("{}{} {}{}", text.empty() ? "" : ", ", ToText(count), kUnits[unit],
                        std::abs(count) == 1 ? "" : "s");
  }
  return text.empty() ? "0 seconds" : text;
}

// `value` with a text for each link, date and duration in it.
Value Worded(const Value& value) {
  if (value.is_link()) return LinkText(value.link());
  if (value.is_date()) return DateText(value);
  if (value.is_duration()) return DurationText(value.duration());
  if (value.is_list()) {
    List items;
    for (const Value& item : value.list()) items.push_back(Worded(item));
    return items;
  }
  if (!value.is_map()) return value;
  Map entries;
  for (const auto& [key, entry] : value.map()) entries.Set(key, Worded(entry));
  return entries;
}

}  // namespace

std::string DisplayText(const Value& value) { return CellText(Worded(value)); }

}  // namespace vaultq::cli
