#include "engine/language/functions/date.h"

#include "engine/language/calendar/iso.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {

using calendar::kDayTextSize;

std::optional<calendar::Day> ReadDate(std::string_view text) {
  if (text.size() > kDayTextSize) {
    const bool has_time = (text[kDayTextSize] == 'T' || text[kDayTextSize] == ' ') &&
                          calendar::DigitsAt(text, kDayTextSize + 1, 1) >= 0;
    if (!has_time) return std::nullopt;
  }
  return calendar::ReadDay(text.substr(0, kDayTextSize));
}

std::string_view WithoutLink(std::string_view text) {
  if (!text.starts_with("[[") || !text.ends_with("]]")) return text;
  std::string_view name = text.substr(2, text.find_first_of("#|]") - 2);
  name = Trim(name.substr(name.rfind('/') + 1));
  if (name.ends_with(".md")) name.remove_suffix(3);
  return name.size() == kDayTextSize && text.find(']') == text.size() - 2 ? name : text;
}

}  // namespace vaultq::engine
