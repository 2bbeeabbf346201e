// The binary operators, which convert freely and fail only on a bad regex.
#include "engine/language/operators.h"

#include <algorithm>
#include <vector>

#include "engine/dialects/vaultq/meaning.h"
#include "engine/language/run.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"
#include "parser/value/order.h"
#include "parser/value/regex.h"

namespace vaultq::engine {
namespace {

using enum syntax::BinaryOp;

// The text of `value`, which is made in `storage` unless the value is one.
const std::string& TextOf(const Value& value, std::string& storage) {
  return value.is_text() ? value.text() : storage = ToText(value);
}

Value Join(const Value& left, const Value& right, const Limits& limits) {
  std::string storage[2];
  return Joined(TextOf(left, storage[0]), TextOf(right, storage[1]), limits);
}

bool IsTextOrList(const Value& value) { return value.is_text() || value.is_list(); }

bool Holds(const List& list, const Value& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

std::vector<std::string> SortedKeys(const List& list) {
  std::vector<std::string> keys(list.size());
  std::transform(list.begin(), list.end(), keys.begin(), SortKey);
  std::sort(keys.begin(), keys.end());
  return keys;
}

bool LooselyEqual(const Value& left, const Value& right) {
  if (left.is_list()) {
    if (!right.is_list()) return Holds(left.list(), right);
    return left.list().size() == right.list().size() &&
           SortedKeys(left.list()) == SortedKeys(right.list());
  }
  if (right.is_list()) return LooselyEqual(left, ToText(right));
  if (left.type() == right.type()) return left == right;
  return !left.is_null() && !right.is_null() && ToNumber(left) == ToNumber(right);
}

bool Matches(const Value& left, const Value& right, Run& run) {
  if (left.is_null() || right.is_null()) return false;
  std::string storage[2];
  const std::string& text = TextOf(left, storage[0]);
  if (right.is_regex()) return right.regex().FoundIn(text);
  return run.CompileRegex(TextOf(right, storage[1]), Regex::Case::kIgnore)->FoundIn(text);
}

bool IsIn(const Value& left, const Value& right, Run& run) {
  if (right.is_list()) return run.members().Holds(right, left);
  std::string storage;
  return right.is_text() && !left.is_null() &&
         FindText(right.text(), TextOf(left, storage)) != std::string::npos;
}

}  // namespace

std::partial_ordering VaultqOrder(const Value& left, const Value& right) {
  if (left.is_null() || right.is_null()) return std::partial_ordering::unordered;
  if (!IsTextOrList(left) || !IsTextOrList(right)) return ToNumber(left) <=> ToNumber(right);
  std::string storage[2];
  return TextOf(left, storage[0]) <=> TextOf(right, storage[1]);
}

Value VaultqBinary(syntax::BinaryOp op, const Value& left, const Value& right,
                   const Context& context) {
  if (op == kEqual) return LooselyEqual(left, right);
  if (op == kIdentical) return left == right;
  if (IsOrdering(op)) return Satisfies(op, VaultqOrder(left, right));
  if (op == kMatches) return Matches(left, right, context.run);
  if (op == kIn) return IsIn(left, right, context.run);
  if (op == kJoin || (op == kAdd && (IsTextOrList(left) || IsTextOrList(right))))
    return Join(left, right, context.limits());
  if (left.is_null() || right.is_null()) return {};
  return Calculate(op, ToNumber(left), ToNumber(right));
}

}  // namespace vaultq::engine
