#include "index/scan/ignore_rules.h"

#include "index/extract/extract.h"
#include "index/text/lines.h"

namespace vaultq::index {
namespace {

bool IsInClass(std::string_view name, char32_t c) {
  static constexpr std::pair<std::string_view, std::string_view> kRanges[] = {
      {"alnum", "09AZaz"},   {"alpha", "AZaz"},
      {"blank", "  \t\t"},   {"cntrl", "\x01\x1F\x7F\x7F"},
      {"digit", "09"},       {"graph", "!~"},
      {"lower", "az"},       {"print", " ~"},
      {"punct", "!/:@[`{~"}, {"space", "  \t\r"},
      {"upper", "AZ"},       {"xdigit", "09AFaf"}};
  for (const auto& [known, ranges] : kRanges) {
    for (std::size_t i = 0; known == name && i < ranges.size(); i += 2) {
      if (c >= static_cast<char32_t>(ranges[i]) && c <= static_cast<char32_t>(ranges[i + 1])) {
        return true;
      }
    }
  }
  return false;
}

char32_t NextLiteral(std::string_view pattern, std::size_t& at) {
  if (pattern[at] == '\\' && at + 1 < pattern.size()) ++at;
  return NextCodePoint(pattern, at);
}

// Whether the set such as [a-z] at `at` holds `c`. One that never closes holds nothing, as in git.
bool MatchesSet(std::string_view pattern, std::size_t& at, char32_t c) {
  const bool negated = IsOneOf(ByteAt(pattern, ++at), "!^");
  at += negated;
  bool found = false;
  for (const std::size_t first = at; at < pattern.size() && (pattern[at] != ']' || at == first);) {
    if (HasAt(pattern, at, "[:")) {
      const std::size_t end = SkipBytes(pattern, at + 2, IsAsciiLetter);
      if (HasAt(pattern, end, ":]")) {
        found |= IsInClass(Span{at + 2, end}.In(pattern), c);
        at = end + 2;
        continue;
      }
    }
    const char32_t low = NextLiteral(pattern, at);
    const bool is_range =
        ByteAt(pattern, at) == '-' && at + 1 < pattern.size() && pattern[at + 1] != ']';
    const char32_t high = is_range ? NextLiteral(pattern, ++at) : low;
    found |= c >= low && c <= high;
  }
  return at++ < pattern.size() && found != negated;
}

// Matching with one wildcard that stands for any run of units. Only the latest wildcard ever needs
// to take more, so the time is at most the product of the two lengths.
//   skip_wildcard(at) passes a wildcard, if the pattern has one there.
//   match_unit(at, subject_at) compares a unit of each, and passes both.
//   skip_unit(subject_at) passes a unit of the subject.
template <typename SkipWildcard, typename MatchUnit, typename SkipUnit>
bool MatchesWildcards(std::size_t pattern_size, std::size_t subject_size,
                      SkipWildcard skip_wildcard, MatchUnit match_unit, SkipUnit skip_unit) {
  std::size_t at = 0;
  std::size_t subject_at = 0;
  std::size_t retry_at = kNowhere;
  std::size_t retry_subject_at = 0;
  while (subject_at < subject_size) {
    if (at < pattern_size && skip_wildcard(at)) {
      retry_at = at;
      retry_subject_at = subject_at;
    } else if (at >= pattern_size || !match_unit(at, subject_at)) {
      if (retry_at == kNowhere) return false;
      skip_unit(retry_subject_at);
      at = retry_at;
      subject_at = retry_subject_at;
    }
  }
  while (at < pattern_size && skip_wildcard(at)) {
  }
  return at >= pattern_size;
}

bool MatchesName(std::string_view pattern, std::string_view name) {
  return MatchesWildcards(
      pattern.size(), name.size(), [&](std::size_t& at) { return pattern[at] == '*' && ++at; },
      [&](std::size_t& at, std::size_t& name_at) {
        const char32_t c = NextCodePoint(name, name_at);
        if (pattern[at] == '[') return MatchesSet(pattern, at, c);
        const bool is_any = pattern[at] == '?';
        return NextLiteral(pattern, at) == c || is_any;
      },
      [&](std::size_t& name_at) { NextCodePoint(name, name_at); });
}

std::string_view NextStep(std::string_view path, std::size_t& at) {
  const std::string_view step = Span{at, std::min(path.find('/', at), path.size())}.In(path);
  at += step.size() + 1;
  return step;
}

// As NextStep, but a slash inside a set, as in [^/], parts nothing.
std::string_view NextPatternStep(std::string_view pattern, std::size_t& at) {
  const std::size_t begin = at;
  while (at < pattern.size() && pattern[at] != '/') {
    if (pattern[at] == '[') {
      MatchesSet(pattern, at, '/');
    } else {
      NextLiteral(pattern, at);
    }
  }
  return Span{begin, at++}.In(pattern);
}

bool IsAnyFolders(std::string_view step) {
  return step.size() >= 2 && SkipRun(step, 0, '*') == step.size();
}

bool MatchesPath(std::string_view pattern, std::string_view path) {
  return MatchesWildcards(
      pattern.size(), path.size(),
      [&](std::size_t& at) {
        std::size_t next = at;
        if (!IsAnyFolders(NextPatternStep(pattern, next))) return false;
        at = next;
        return true;
      },
      [&](std::size_t& at, std::size_t& path_at) {
        return MatchesName(NextPatternStep(pattern, at), NextStep(path, path_at));
      },
      [&](std::size_t& path_at) { NextStep(path, path_at); });
}

// Drops trailing spaces, but not one behind a backslash.
std::string_view WithoutTrailingSpaces(std::string_view line) {
  std::size_t size = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == ' ') continue;
    at += line[at] == '\\';
    size = at + 1;
  }
  return line.substr(0, size);
}

}  // namespace

void IgnoreRules::Add(std::string_view text) {
  std::vector<Diagnostic> unused;
  const std::string decoded = DecodePage(std::string(text), unused);
  for (std::size_t at = 0; at < decoded.size(); at = LineEnd(decoded, at) + 1) {
    std::string_view line = WithoutTrailingSpaces(Span{at, LineEnd(decoded, at)}.In(decoded));
    if (line.starts_with('#')) continue;
    Rule rule = {.negated = line.starts_with('!'), .folders_only = line.ends_with('/')};
    line.remove_prefix(rule.negated);
    line.remove_suffix(rule.folders_only);
    rule.anchored = line.find('/') != kNowhere;
    // "a/**" names what is inside a, and not a itself.
    const bool names_content = rule.anchored && IsAnyFolders(line.substr(line.rfind('/') + 1));
    line.remove_prefix(line.starts_with('/'));
    if (line.empty() || line.ends_with('/')) continue;
    rule.pattern = line;
    if (names_content) rule.pattern += "/*";
    rules_.push_back(std::move(rule));
  }
}

bool IgnoreRules::Ignores(std::string_view path, bool is_folder) const {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  for (auto rule = rules_.rbegin(); rule != rules_.rend(); ++rule) {
    if (rule->folders_only && !is_folder) continue;
    if (rule->anchored ? MatchesPath(rule->pattern, path) : MatchesName(rule->pattern, name)) {
      return !rule->negated;
    }
  }
  return false;
}

}  // namespace vaultq::index
