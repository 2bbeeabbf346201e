#include "engine/dialects/expressionish/conditions.h"

#include "engine/language/builtin.h"
#include "engine/language/run.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::engine {
namespace {

Value Numeral(Call& call) {
  const auto number = SpelledNumber(call.Text(0));
  return number ? Value(*number) : Value();
}

// The same but for case, or the same number.
Value Alike(Call& call) {
  const auto number = SpelledNumber(call.Text(0));
  return (number && number == SpelledNumber(call.Text(1))) ||
         FoldCase(call.Text(0)) == FoldCase(call.Text(1));
}

// Numeric, and within "A-B" unless that is empty.
Value InRange(Call& call) {
  const auto number = SpelledNumber(call.Text(0));
  const std::string_view range = call.Text(1);
  if (!number || range.empty()) return number.has_value();
  const std::size_t dash = range.find('-', 1);
  if (dash == range.npos) return false;
  const double a = DecimalToNumber(range.substr(0, dash));
  const double b = DecimalToNumber(range.substr(dash + 1));
  return (a <= *number && *number <= b) || (b <= *number && *number <= a);
}

// The pattern is bare, or "/pattern/flags".
Value MatchesRegex(Call& call) {
  std::string pattern = call.Text(1);
  const std::size_t close = pattern.rfind('/');
  if (pattern.starts_with('/') && close > 0 &&
      pattern.find_first_not_of("ims", close + 1) == pattern.npos) {
    const std::string flags = pattern.substr(close + 1);
    pattern = (flags.empty() ? "" : "(?" + flags + ")") + pattern.substr(1, close - 1);
  }
  return call.run().CompileRegex(pattern, Regex::Case::kRespect)->FoundIn(call.Text(0));
}

template <Regex::Case kCase>
Value MatchesWildcard(Call& call) {
  if (call.Text(1).empty()) return false;
  std::string pattern = "(?s)^";
  for (const char c : call.Text(1)) {
    if (c == '*' || c == '?') {
      pattern += c == '*' ? ".*" : ".";
    } else {
      if (c > ' ' && c < 0x7F && !IsAsciiLetter(c) && !IsAsciiDigit(c)) pattern += '\\';
      pattern += c;
    }
  }
  return call.run().CompileRegex(pattern + '$', kCase)->FoundIn(call.Text(0));
}

constexpr Builtin kFunctions[] = {
    {.signature = "numeral/test(text)", .body = Numeral},
    {.signature = "alike/test(a, b)", .body = Alike},
    {.signature = "inRange/test(text, range)", .body = InRange},
    {.signature = "regex/test(text, pattern)", .body = MatchesRegex},
    {.signature = "wildcard/test(text, pattern)", .body = MatchesWildcard<Regex::Case::kRespect>},
    {.signature = "foldedWildcard/test(text, pattern)",
     .body = MatchesWildcard<Regex::Case::kIgnore>},
};

}  // namespace

std::span<const Builtin> ConditionFunctions() { return kFunctions; }

}  // namespace vaultq::engine
