#include "engine/dialects/tasks/words.h"

#include <algorithm>

#include "engine/language/calendar/days.h"
#include "index/text/lines.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::tasks {

Words::Words(std::string_view text) : text_(text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t begin = at;
    const char32_t first = NextCodePoint(text, at);
    if (IsSpace(first)) continue;
    if (IsAsciiDigit(first)) at = index::SkipCodePoints(text, at, IsAsciiDigit);
    if (IsLetter(first)) at = index::SkipCodePoints(text, at, IsLetter);
    words_.push_back({ToLower(text.substr(begin, at - begin)), begin});
  }
}

std::string_view Words::Peek() const {
  return AtEnd() ? std::string_view() : std::string_view(words_[place_].text);
}

std::string_view Words::Rest() const {
  return AtEnd() ? std::string_view() : text_.substr(words_[place_].offset);
}

bool Words::IsJoined() const {
  if (AtEnd() || place_ == 0) return false;
  const Word& before = words_[place_ - 1];
  return before.offset + before.text.size() == words_[place_].offset;
}

bool Words::Accept(std::string_view word) {
  if (Peek() != word) return false;
  Skip();
  return true;
}

bool Words::AcceptUnit(std::string_view singular) {
  return Accept(singular) || Accept(std::string(singular) + 's');
}

std::optional<std::int64_t> Words::AcceptNumber() {
  constexpr std::int64_t kLargest = 999'999'999;
  if (AtEnd() || !IsAsciiDigit(Peek()[0])) return std::nullopt;
  std::int64_t number = 0;
  for (const char digit : Peek()) number = std::min(number * 10 + (digit - '0'), kLargest);
  Skip();
  return number;
}

bool Words::AcceptOrdinalEnding() {
  return IsJoined() && (Accept("st") || Accept("nd") || Accept("rd") || Accept("th"));
}

std::optional<int> Words::AcceptWeekday() { return AcceptName(calendar::WeekdayName, 7); }
std::optional<int> Words::AcceptMonth() { return AcceptName(calendar::MonthName, 12); }

std::optional<int> Words::AcceptName(std::string_view (*name_of)(int), int count) {
  for (int number = 1; number <= count; ++number) {
    const std::string name = ToLower(name_of(number));
    if (Accept(name) || Accept(name.substr(0, 3))) return number;
  }
  return std::nullopt;
}

}  // namespace vaultq::engine::tasks
