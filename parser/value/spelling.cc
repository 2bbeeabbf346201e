#include "parser/value/spelling.h"

#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <cstdlib>

#include "parser/value/convert.h"

namespace vaultq {

std::string SpellDate(const Value::Date& date) {
  namespace chrono = std::chrono;
  const auto shown =
      chrono::sys_time<chrono::milliseconds>(chrono::milliseconds(date.milliseconds)) +
      chrono::seconds(date.offset_seconds);
  const auto day = chrono::floor<chrono::days>(shown);
  const chrono::year_month_day parts = day;
  std::string text =
      fmt::format("{:04}-{:02}-{:02}", static_cast<int>(parts.year()),
                  static_cast<unsigned>(parts.month()), static_cast<unsigned>(parts.day()));
  if (!date.has_time) return text;
  const chrono::hh_mm_ss time(shown - day);
  text += fmt::format("T{:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(),
                      time.seconds().count());
  if (time.subseconds().count() != 0) text += fmt::format(".{:03}", time.subseconds().count());
  if (date.is_local) return text;
  if (date.offset_seconds == 0) return text + 'Z';
  const int minutes = std::abs(date.offset_seconds / 60);
  return text + fmt::format("{}{:02}:{:02}", date.offset_seconds < 0 ? '-' : '+', minutes / 60,
                            minutes % 60);
}

std::string SpellDuration(const Value::Duration& duration) {
  using Duration = Value::Duration;
  constexpr std::string_view kLetters = "YMWDHMS";
  auto parts = duration.parts;
  parts[Duration::kSeconds] =
      std::round(parts[Duration::kSeconds] * 1000 + parts[Duration::kMilliseconds]) / 1000;
  std::string days;
  std::string time;
  for (std::size_t unit = Duration::kYears; unit <= Duration::kSeconds; ++unit) {
    if (parts.at(unit) == 0) continue;
    (unit < Duration::kHours ? days : time).append(NumberToText(parts.at(unit))) += kLetters[unit];
  }
  if (days.empty() && time.empty()) time = "0S";
  return 'P' + days + (time.empty() ? "" : 'T' + time);
}

std::string SpellLink(const Value::Link& link) {
  std::string target = link.subpath.empty() ? link.path : link.path + '#' + link.subpath;
  const std::string_view mark = link.embed ? "!" : "";
  switch (link.form) {
    case Value::Link::Form::kWiki:
      return fmt::format("{}[[{}{}]]", mark, target, link.display ? '|' + *link.display : "");
    case Value::Link::Form::kMarkdown:
      return fmt::format("{}[{}]({})", mark, link.display.value_or(""), target);
    case Value::Link::Form::kBare:
      break;
  }
  return target;
}

}  // namespace vaultq
