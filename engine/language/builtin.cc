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

Value Call::Make() {
  if (!strict_ && function_.on_null != OnNull::kIsPassed &&
      std::any_of(arguments_.begin(), arguments_.end(), std::mem_fn(&Value::is_null))) {
    return function_.on_null == OnNull::kGivesFalse ? Value(false) : Value();
  }
  return function_.body(*this);
}

const Environment& Call::environment() const { return run_.environment(); }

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
  return Keep(Value(run_.CompileRegex(Text(index), letter_case))).regex();
}

std::string Call::TextOf(const Value& value) const {
  return strict_ ? Printed(value, syntax::TextStyle::kBracketed, run_.limits()) : ToText(value);
}

double Call::NumberOf(const Value& value) const {
  const auto number =
      !strict_ && value.is_text() ? SpelledNumber(value.text()) : StrictNumber(value);
  if (!number) Fail(fmt::format("{} is not a number", Described(value)));
  return *number;
}

void Call::Append(std::string_view text, std::string& result) const {
  CheckBytes(result.size() + text.size(), run_.limits());
  result += text;
}

void Call::Fail(std::string_view message, std::string hint) const {
  throw Failure(Code::kEvaluation,
                fmt::format("{}: {}", syntax::BaseName(function_.name()), message),
                std::move(hint));
}

}  // namespace vaultq::engine
