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

using syntax::BinaryOp;
using syntax::Expr;
using Relation = Comparison::Relation;
using enum Comparison::Relation;

constexpr std::size_t kMostIntervals = 400;  // Each costs two parameters.

struct Operator {
  BinaryOp op;
  Relation forward;
  std::optional<Relation> backward;  // With the constant on the left.
  bool coerces_texts = false;
};

constexpr auto kOperators = std::to_array<Operator>({
    {BinaryOp::kLooseEqual, kEqual, kEqual},
    {BinaryOp::kStrictEqual, kEqual, kEqual},
    {BinaryOp::kLess, kLess, kGreater},
    {BinaryOp::kLessEqual, kLessEqual, kGreaterEqual},
    {BinaryOp::kGreater, kGreater, kLess},
    {BinaryOp::kGreaterEqual, kGreaterEqual, kLessEqual},
    {BinaryOp::kIn, kAmong, kHolds},
    {BinaryOp::kMatches, kMatches, std::nullopt},
    {BinaryOp::kTypedLess, kLess, kGreater},
    {BinaryOp::kTypedLessEqual, kLessEqual, kGreaterEqual},
    {BinaryOp::kTypedGreater, kGreater, kLess},
    {BinaryOp::kTypedGreaterEqual, kGreaterEqual, kLessEqual},
    {BinaryOp::kCoercedEqual, kEqual, kEqual, true},
    {BinaryOp::kCoercedLess, kLess, kGreater, true},
    {BinaryOp::kCoercedLessEqual, kLessEqual, kGreaterEqual, true},
    {BinaryOp::kCoercedGreater, kGreater, kLess, true},
    {BinaryOp::kCoercedGreaterEqual, kGreaterEqual, kLessEqual, true},
    {BinaryOp::kCoercedIn, kAmong, kHolds, true},
});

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

template <typename Intervals>
Intervals Intersect(const Intervals& as, const Intervals& bs) {
  if (as.size() * bs.size() > kMostIntervals) return as.size() < bs.size() ? as : bs;
  Intervals both;
  for (const auto& a : as) {
    for (const auto& b : bs) {
      const auto& low = std::max(a.first, b.first);
      const auto& high = std::min(a.second, b.second);
      if (low <= high) both.emplace_back(low, high);
    }
  }
  return both;
}

}  // namespace

bool Comparison::IsOnBytes() const {
  return constant.is_text() && (!coerces_texts || std::isnan(DecimalToNumber(constant.text())));
}

std::optional<Comparison> AsComparison(const Expr& folded) {
  if (folded.operands.size() != 2) return std::nullopt;
  const Expr& left = folded.operands[0];
  const Expr& right = folded.operands[1];
  const bool is_forward = right.kind == Expr::Kind::kLiteral;
  if (folded.kind == Expr::Kind::kCall && is_forward && right.value.is_text()) {
    const std::string_view name = syntax::BaseName(folded.name);
    if (name == "startsWith") return Comparison{&left, kStartsWith, right.value};
    if (name == "contains") return Comparison{&left, kHolds, right.value, false, true};
  }
  if (folded.kind != Expr::Kind::kBinary) return std::nullopt;
  const auto* found = std::ranges::find(kOperators, folded.op, &Operator::op);
  if (found == kOperators.end()) return std::nullopt;
  if (is_forward) {
    return Comparison{&left, found->forward, right.value, found->coerces_texts,
                      folded.op == BinaryOp::kLooseEqual};
  }
  if (left.kind != Expr::Kind::kLiteral || !found->backward) return std::nullopt;
  return Comparison{&right, *found->backward, left.value, found->coerces_texts,
                    found->backward == kHolds};
}

Bounds Bounds::Everything() { return {{{-HUGE_VAL, HUGE_VAL}}, {{"", std::string(kAfterTexts)}}}; }

bool Bounds::has_all_texts() const {
  return texts.size() == 1 && texts[0].first.empty() && texts[0].second == kAfterTexts;
}

// Only values of the constant's own type are narrowed. Two numbers, or two texts, compare the same
// way in every dialect; 5 and "5" do not, so the other type is left whole.
Bounds BoundsOf(const Comparison& comparison) {
  const Value& constant = comparison.constant;
  Bounds bounds = Bounds::Everything();
  switch (comparison.relation) {
    case kHolds:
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

Bounds Intersect(const Bounds& a, const Bounds& b) {
  return {Intersect(a.numbers, b.numbers), Intersect(a.texts, b.texts)};
}

}  // namespace vaultq::engine
