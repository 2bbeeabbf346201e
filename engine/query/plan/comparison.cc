#include "engine/query/plan/comparison.h"

#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "parser/text/unicode.h"
#include "parser/value/convert.h"
#include "parser/value/regex.h"

namespace vaultq::engine {
namespace {

using index::Bounds;
using index::kAfterTexts;
using index::kMostIntervals;
using Relation = Comparison::Relation;
using enum Comparison::Relation;

// The letters that every match of `pattern` starts with, at the start of the text.
std::string AnchoredPrefix(std::string_view pattern) {
  // An alternative need not share the anchor.
  if (!pattern.starts_with('^') || pattern.find('|') != std::string_view::npos) return {};
  std::string prefix;
  for (std::size_t at = 1; at < pattern.size();) {
    const bool is_escaped = pattern[at] == '\\' && at + 1 < pattern.size() &&
                            std::ispunct(static_cast<unsigned char>(pattern[at + 1])) != 0;
    if (!is_escaped &&
        std::string_view("\\.^$*+?()[]{}").find(pattern[at]) != std::string_view::npos)
      break;
    const std::size_t begin = at += is_escaped ? 1 : 0;
    NextCodePoint(pattern, at);
    // A repeat may make the letter optional, and RE2 lets one follow an empty \Q\E or (?i) too.
    const std::string_view rest = pattern.substr(at);
    if (rest.find_first_of("*?{") == 0 || rest.starts_with("\\Q") || rest.starts_with("(?")) break;
    prefix += pattern.substr(begin, at - begin);
  }
  return prefix;
}

// Case is ignored, so the texts lie between the prefix's least and greatest spelling. RE2 knows
// those, down to the Kelvin sign that matches k.
void NarrowToRegex(const Regex& regex, Bounds& bounds) {
  constexpr std::size_t kLongestPrefix = 32;
  std::string prefix = AnchoredPrefix(regex.pattern());
  prefix.resize(OffsetOfCodePoint(prefix, kLongestPrefix));
  if (prefix.empty()) return;
  const RE2 spellings(RE2::QuoteMeta(prefix), regex.compiled().options());
  std::string least, greatest;
  if (spellings.PossibleMatchRange(&least, &greatest, 4 * kLongestPrefix + 1)) {
    bounds.texts = {{least, greatest.append(kAfterTexts)}};
  }
}

template <typename T>
void Narrow(std::pair<T, T>& interval, Relation relation, const T& constant) {
  if (relation != kLess && relation != kLessEqual) interval.first = constant;
  if (relation != kGreater && relation != kGreaterEqual) interval.second = constant;
}

// Each item is an equality, so a type is narrowed only if no item could equal any value of it.
Bounds BoundsOfItems(const Comparison& among) {
  const List& items = among.constant.list();
  Bounds bounds = Bounds::Everything();
  const auto is_plain_text = [&among](const Value& item) {
    return Comparison{.constant = item, .coerces_texts = among.coerces_texts}.IsOnBytes();
  };
  const auto is_plain_number = [](const Value& item) {
    return item.is_number() && std::isfinite(item.number());
  };
  if (items.size() > kMostIntervals) return bounds;
  if (std::ranges::all_of(items, is_plain_text)) {
    bounds.texts.clear();
    for (const Value& item : items) bounds.texts.emplace_back(item.text(), item.text());
  }
  if (std::ranges::all_of(items, is_plain_number)) {
    bounds.numbers.clear();
    for (const Value& item : items) bounds.numbers.emplace_back(item.number(), item.number());
  }
  return bounds;
}

}  // namespace

// Only values of the constant's own type are narrowed. Two numbers, or two texts, compare the same
// way in every dialect; 5 and "5" do not, so the other type is left whole.
Bounds BoundsOf(const Comparison& comparison) {
  const Value& constant = comparison.constant;
  Bounds bounds = Bounds::Everything();
  switch (comparison.relation) {
    case kHolds:
    case kIsFound:
      break;
    case kAmong:
      if (constant.is_list()) return BoundsOfItems(comparison);
      break;
    case kStartsWith:
      bounds.texts = {{constant.text(), constant.text() + std::string(kAfterTexts)}};
      break;
    case kMatches:
      if (constant.is_regex()) NarrowToRegex(constant.regex(), bounds);
      break;
    default:
      if (comparison.IsOnBytes()) Narrow(bounds.texts[0], comparison.relation, constant.text());
      if (constant.is_number() && std::isfinite(constant.number())) {
        Narrow(bounds.numbers[0], comparison.relation, constant.number());
      }
  }
  return bounds;
}

}  // namespace vaultq::engine
