#include "engine/dialects/vaultq/advice/date_text.h"

#include <algorithm>
#include <string>

#include "parser/text/unicode.h"

namespace vaultq::engine::advice {
namespace {

bool IsMonth(const std::string& word) {
  constexpr std::string_view kMonths[] = {"january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december"};
  return word.size() >= 3 && std::ranges::any_of(kMonths, [&word](std::string_view month) {
           return month.starts_with(word);
         });
}

// A letter for each run of digits or letters: `y` for four digits, `n` for one or two, `m` for a
// month's name and `?` for the rest. Of all else only `-`, `/` and `.` stay.
std::string Outline(std::string_view text) {
  std::string outline;
  for (std::size_t at = 0, end = 0; at < text.size(); at = std::max(end, at + 1)) {
    const auto is_same = IsAsciiDigit(text[at]) ? IsAsciiDigit : IsAsciiLetter;
    for (end = at; end < text.size() && is_same(text[end]);) ++end;
    const std::string word = ToLower(text.substr(at, end - at));
    if (word.empty()) {
      if (text[at] == '-' || text[at] == '/' || text[at] == '.') outline += text[at];
    } else if (IsAsciiDigit(word[0])) {
      outline += word.size() == 4 ? 'y' : word.size() <= 2 ? 'n' : '?';
    } else if (word != "st" && word != "nd" && word != "rd" && word != "th" && word != "of") {
      outline += IsMonth(word) ? 'm' : '?';
    }
  }
  return outline;
}

bool HasOtherSpelling(std::string_view text) {
  constexpr std::size_t kLongest = 50;
  constexpr std::string_view kOutlines[] = {"y-n-n", "y/n/n", "y.n.n", "n-n-y", "n/n/y",
                                            "n.n.y", "n/n/n", "mny",   "m.ny",  "nmy",
                                            "n.my",  "nm.y",  "n-m-y", "y-m-n", "ymn"};
  if (text.size() > kLongest) return false;
  const std::string outline = Outline(text);
  const std::size_t start = outline.starts_with('?') ? 1 : 0;  // A weekday, say.
  return std::ranges::any_of(kOutlines, [&](std::string_view known) {
    return std::string_view(outline).substr(start).starts_with(known);
  });
}

}  // namespace

DateShape ShapeOf(std::string_view text) {
  constexpr std::string_view kPattern = "0000-00-00";
  const auto fits = [](char c, char wanted) {
    return wanted == '0' ? IsAsciiDigit(c) : c == wanted;
  };
  if (!std::ranges::equal(text.substr(0, kDaySize), kPattern, fits)) {
    return HasOtherSpelling(text) ? DateShape::kOther : DateShape::kNone;
  }
  if (text.size() == kDaySize) return DateShape::kDay;
  const bool has_time = text.size() > kDaySize + 1 && IsAsciiDigit(text[kDaySize + 1]) &&
                        (text[kDaySize] == 'T' || text[kDaySize] == ' ');
  return has_time ? DateShape::kTimed : DateShape::kNone;
}

}  // namespace vaultq::engine::advice
