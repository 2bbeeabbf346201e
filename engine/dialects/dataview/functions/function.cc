#include "engine/dialects/dataview/functions/function.h"

#include <fmt/core.h>

#include "engine/language/run.h"

namespace vaultq::engine::dataview {

const Value& Given::operator[](std::size_t i) const {
  static const Value kNull;
  return i < size() ? values_[i] : kNull;
}

const Value& Given::As(Type type, std::size_t i) const {
  if (TypeOf((*this)[i]) != type) Refuse(i, Described(type));
  return values_[i];
}

std::size_t Given::Count(std::size_t i, std::size_t most) const {
  const double number = Number(i);
  if (!(number > 0)) return 0;
  return number < static_cast<double>(most) ? static_cast<std::size_t>(number) : most;
}

std::span<const Value> Given::Spread() const {
  return size() == 1 && values_[0].is_list() ? values_[0].list() : values_;
}

Value Given::Apply(const Value& lambda, std::initializer_list<Value> arguments) const {
  return call_.run().Apply(lambda, arguments);
}

void Given::Refuse(std::size_t i, std::string_view wanted) const {
  const Type type = TypeOf((*this)[i]);
  const bool wants_string = wanted.starts_with("a string") && type != Type::kNull;
  const bool wants_date = wanted == "a date" && type == Type::kString;
  Fail(fmt::format("argument {} must be {}, not {}", i + 1, wanted, Described(type)),
       wants_string ? "convert it with string(x)"
       : wants_date ? "convert it with date(x) or date(x, format)"
                    : "");
}

}  // namespace vaultq::engine::dataview
