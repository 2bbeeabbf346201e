#include "engine/language/builtin.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/language/bounds.h"
#include "engine/language/operators.h"
#include "engine/language/print.h"
#include "engine/language/run.h"
#include "parser/value/convert.h"

namespace vaultq::engine {

BuiltinTable::BuiltinTable(std::initializer_list<std::span<const Builtin>> groups) {
  for (const std::span<const Builtin> group : groups) Add(group);
}

void BuiltinTable::Add(std::span<const Builtin> group) {
  for (const Builtin& function : group) {
    const std::string_view name = function.name();
    by_name_[name] = &function;
    if (name.find('/') == std::string_view::npos) names_.push_back(name);
  }
}

const Builtin* BuiltinTable::Find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : found->second;
}

Value Call::Make() {
  if (!strict_ && function_.on_null != OnNull::kIsPassed &&
      std::any_of(arguments_.begin(), arguments_.end(), std::mem_fn(&Value::is_null))) {
    return function_.on_null == OnNull::kGivesFalse ? Value(false) : Value();
  }
  return function_.body(*this);
}

const Environment& Call::environment() const { return run().environment(); }

const Value& Call::operator[](std::size_t index) const {
  static const Value kNull;
  return index < size() ? arguments_[index] : kNull;
}

const std::string& Call::Text(std::size_t index) {
  const Value& value = (*this)[index];
  return (value.is_text() ? value : Keep(TextOf(value))).text();
}

std::int64_t Call::Integer(std::size_t index) const {
  constexpr double kLargest = 9007199254740992;
  const double number = Number(index);
  if (std::isnan(number)) Fail("NaN is not a count or position");
  return static_cast<std::int64_t>(std::clamp(number, -kLargest, kLargest));
}

std::span<const Value> Call::Items(std::size_t index) {
  const Value& value = (*this)[index];
  if (value.is_list()) return value.list();
  if (!value.is_map()) return {&value, value.is_null() ? 0U : 1U};
  List values;
  for (const auto& entry : value.map()) values.push_back(entry.second);
  return Keep(std::move(values)).list();
}

const Regex& Call::Pattern(std::size_t index, Regex::Case letter_case) {
  const Value& value = (*this)[index];
  if (value.is_regex()) return value.regex();
  return Keep(Value(run().CompileRegex(Text(index), letter_case))).regex();
}

std::string Call::TextOf(const Value& value) const {
  return strict_ ? Bracketed(value, run().limits()) : ToText(value);
}

double Call::NumberOf(const Value& value) const {
  const auto number =
      !strict_ && value.is_text() ? SpelledNumber(value.text()) : StrictNumber(value);
  if (!number) Fail(fmt::format("{} is not a number", Described(value)));
  return *number;
}

void Call::Append(std::string_view text, std::string& result) const {
  AppendWithin(text, run().limits(), result);
}

void Call::Fail(std::string_view message, std::string hint) const {
  throw Failure(
      Code::kEvaluation,
      fmt::format("{}: {}", function_.name().substr(0, function_.name().find('/')), message),
      std::move(hint));
}

}  // namespace vaultq::engine
