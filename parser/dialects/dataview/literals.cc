#include "parser/dialects/dataview/literals.h"

#include <utf8proc.h>

#include <algorithm>

#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::syntax::dataview {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

using Duration = Value::Duration;

struct UnitWord {
  std::string_view word;  // One of several letters may be followed by an s.
  Duration::Unit unit;
};

// A word comes before any that it starts with.
constexpr UnitWord kUnitWords[] = {
    {"year", Duration::kYears},     {"yr", Duration::kYears},    {"month", Duration::kMonths},
    {"mo", Duration::kMonths},      {"week", Duration::kWeeks},  {"wk", Duration::kWeeks},
    {"w", Duration::kWeeks},        {"day", Duration::kDays},    {"d", Duration::kDays},
    {"hour", Duration::kHours},     {"hr", Duration::kHours},    {"h", Duration::kHours},
    {"minute", Duration::kMinutes}, {"min", Duration::kMinutes}, {"m", Duration::kMinutes},
    {"second", Duration::kSeconds}, {"sec", Duration::kSeconds}, {"s", Duration::kSeconds},
};

using enum Shorthand::Unit;
constexpr Shorthand kShorthands[] = {
    {"now", kInstant},
    {"today", kDay},
    {"tomorrow", kDay, false, 1},
    {"yesterday", kDay, false, -1},
    {"sow", kWeek},
    {"som", kMonth},
    {"soy", kYear},
    {"start-of-week", kWeek},
    {"start-of-month", kMonth},
    {"start-of-year", kYear},
    {"eow", kWeek, true},
    {"eom", kMonth, true},
    {"eoy", kYear, true},
    {"end-of-week", kWeek, true},
    {"end-of-month", kMonth, true},
    {"end-of-year", kYear, true},
};

template <typename Predicate>
std::size_t SizeOfRun(std::string_view text, Predicate accepts) {
  std::size_t size = 0;
  for (std::size_t next = 0; size < text.size() && accepts(NextCodePoint(text, next));) size = next;
  return size;
}

bool IsTagCharacter(char32_t c) {
  if (c < 0x80) return IsNameCharacter(c) || c == '/';
  return !IsSpace(c) && (c < 0x2000 || c > 0x206F) && (c < 0x2E00 || c > 0x2E7F);
}

std::optional<Duration::Unit> TakeUnit(std::string_view& text) {
  for (const auto& [word, unit] : kUnitWords) {
    if (!Take(text, word)) continue;
    if (word.size() > 1) Take(text, "s");
    return unit;
  }
  return std::nullopt;
}

}  // namespace

bool IsEmoji(char32_t c) {
  constexpr char32_t kJoiner = 0x200D;
  constexpr char32_t kBlackStar = 0x2605;  // A pictograph, but no emoji.
  if (c < 0x80 || c == kBlackStar) return false;
  const bool is_skin_tone = c >= 0x1F3FB && c <= 0x1F3FF;
  const int kind = utf8proc_get_property(static_cast<utf8proc_int32_t>(c))->boundclass;
  return kind == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC ||
         kind == UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR || is_skin_tone || c == kJoiner;
}

bool IsNameCharacter(char32_t c) {
  return IsLetter(c) || IsAsciiDigit(c) || c == '_' || c == '-' || IsEmoji(c);
}

std::size_t IdentifierSize(std::string_view text) {
  std::size_t after = 0;
  const char32_t first = text.empty() ? U'\0' : NextCodePoint(text, after);
  return IsLetter(first) || IsEmoji(first) ? SizeOfRun(text, IsNameCharacter) : 0;
}

bool Take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

std::string_view SkipSpace(std::string_view text) { return text.substr(SizeOfRun(text, IsSpace)); }

std::optional<bool> TakeBoolean(std::string_view& text) {
  if (Take(text, "true") || Take(text, "True")) return true;
  if (Take(text, "false") || Take(text, "False")) return false;
  return std::nullopt;
}

std::optional<double> TakeNumber(std::string_view& text) {
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  std::size_t size = sign + SizeOfRun(text.substr(sign), IsAsciiDigit);
  if (size == sign) return std::nullopt;
  if (text.substr(size).starts_with('.')) {
    const std::size_t decimals = SizeOfRun(text.substr(size + 1), IsAsciiDigit);
    if (decimals > 0) size += 1 + decimals;
  }
  const double number = DecimalToNumber(text.substr(0, size));
  text.remove_prefix(size);
  return number;
}

std::optional<std::string> TakeString(std::string_view& text) {
  if (!text.starts_with('"')) return std::nullopt;
  std::string content;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] == '"') {
      text.remove_prefix(at + 1);
      return content;
    }
    const std::string_view pair = text.substr(at, 2);
    if (pair == R"(\")" || pair == R"(\\)") ++at;
    content += text[at];
  }
  return std::nullopt;
}

std::optional<std::string> TakeTag(std::string_view& text) {
  if (!text.starts_with('#')) return std::nullopt;
  std::string tag(text.substr(0, 1 + SizeOfRun(text.substr(1), IsTagCharacter)));
  text.remove_prefix(tag.size());
  return tag;
}

std::optional<Value::Link> TakeLink(std::string_view& text) {
  std::string_view rest = text;
  const bool embed = Take(rest, "!");
  if (!Take(rest, "[[")) return std::nullopt;
  std::string_view inside = rest.substr(0, rest.find_first_of("[]"));
  rest.remove_prefix(inside.size());
  if (!Take(rest, "]]")) return std::nullopt;
  text = rest;

  std::string target;
  for (; !inside.empty() && inside[0] != '|'; inside.remove_prefix(1)) {
    if (inside.starts_with("\\|")) inside.remove_prefix(1);
    target += inside[0];
  }
  Value::Link link = LinkTo(target);
  if (Take(inside, "|")) link.display = inside;
  link.embed = embed;
  return link;
}

std::optional<Duration> TakeDuration(std::string_view& text) {
  std::optional<Duration> duration;
  for (std::string_view rest = text;;) {
    const std::optional<double> count = TakeNumber(rest);
    rest = SkipSpace(rest);
    const std::optional<Duration::Unit> unit = count ? TakeUnit(rest) : std::nullopt;
    if (!count || !unit) return duration;
    if (!duration) duration = Duration();
    duration->parts.at(*unit) += *count;
    text = rest;
    rest = SkipSpace(rest);
    if (Take(rest, ",")) rest = SkipSpace(rest);
  }
}

bool HasForm(std::string_view text, std::string_view form) {
  return std::ranges::equal(text, form, [](char c, char wanted) {
    return wanted == '0' ? IsAsciiDigit(c) : c == wanted;
  });
}

std::optional<double> FirstNumberIn(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(1)) {
    if (const std::optional<double> number = TakeNumber(text)) return number;
  }
  return std::nullopt;
}

Value::Link LinkTo(std::string_view target) {
  const std::size_t block = target.find("#^");
  const std::size_t hash = block != kNowhere ? block : target.find('#');
  Value::Link link{.path = std::string(target.substr(0, hash))};
  if (hash == kNowhere) return link;
  const std::string_view place = target.substr(hash + 1);
  link.subpath =
      block != kNowhere ? std::string(place) : HeaderSubpath(place.substr(0, place.find('#')));
  return link;
}

std::string HeaderSubpath(std::string_view header) {
  std::string cleaned;
  for (std::size_t at = 0; at < header.size();) {
    if (const char32_t c = NextCodePoint(header, at); IsNameCharacter(c)) {
      AppendCodePoint(c, cleaned);
    } else if (!cleaned.empty() && cleaned.back() != ' ') {
      cleaned += ' ';
    }
  }
  return cleaned.empty() ? " " : std::string(Trim(cleaned));
}

const Shorthand* FindShorthand(std::string_view word) {
  const Shorthand* found = std::ranges::find(kShorthands, word, &Shorthand::word);
  return found == std::end(kShorthands) ? nullptr : found;
}

}  // namespace vaultq::syntax::dataview
