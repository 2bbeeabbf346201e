#include "engine/language/functions/date.h"

#include <fmt/core.h>

#include "parser/text/unicode.h"

namespace vaultq::engine {

int DigitsAt(std::string_view text, std::size_t offset, std::size_t count) {
  int number = 0;
  for (std::size_t at = offset; at < offset + count; ++at) {
    if (at >= text.size() || !IsAsciiDigit(text[at])) return -1;
    number = number * 10 + (text[at] - '0');
  }
  return number;
}

std::optional<Date> ReadDate(std::string_view text) {
  const int year = DigitsAt(text, 0, 4);
  const int month = DigitsAt(text, 5, 2);
  const int day = DigitsAt(text, 8, 2);
  if (year < 0 || month < 0 || day < 0 || text[4] != '-' || text[7] != '-') return std::nullopt;
  if (text.size() > kDateSize) {
    const bool has_time =
        (text[kDateSize] == 'T' || text[kDateSize] == ' ') && DigitsAt(text, kDateSize + 1, 1) >= 0;
    if (!has_time) return std::nullopt;
  }
  const auto date = std::chrono::year(year) / month / day;
  return date.ok() ? std::optional<Date>(date) : std::nullopt;
}

std::string_view WithoutLink(std::string_view text) {
  if (!text.starts_with("[[") || !text.ends_with("]]")) return text;
  std::string_view name = text.substr(2, text.find_first_of("#|]") - 2);
  name = Trim(name.substr(name.rfind('/') + 1));
  if (name.ends_with(".md")) name.remove_suffix(3);
  return name.size() == kDateSize && text.find(']') == text.size() - 2 ? name : text;
}

std::string DateText(Date date) {
  const std::chrono::year_month_day parts = date;
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(parts.year()),
                     static_cast<unsigned>(parts.month()), static_cast<unsigned>(parts.day()));
}

}  // namespace vaultq::engine
