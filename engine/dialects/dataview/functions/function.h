// How one of Dataview's functions is defined, and what it sees of a call.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "engine/dialects/dataview/values/types.h"
#include "engine/language/builtin.h"

namespace vaultq::engine::dataview {

// The arguments of a call, or of one step of a vectorised call. Nothing is converted: asking for
// an argument as a type that it does not have fails the call.
class Given {
 public:
  Given(const Call& call, std::span<const Value> values) : call_(call), values_(values) {}

  const Context& context() const { return call_.context(); }
  const Limits& limits() const { return context().limits(); }
  std::span<const Value> values() const { return values_; }
  std::size_t size() const { return values_.size(); }

  // An argument that was left out is null.
  const Value& operator[](std::size_t i) const;
  const Value& As(Type type, std::size_t i) const;
  const List& Array(std::size_t i) const { return As(Type::kArray, i).list(); }
  bool Boolean(std::size_t i) const { return As(Type::kBoolean, i).boolean(); }
  const Value::Date& Date(std::size_t i) const { return As(Type::kDate, i).date(); }
  const Value& Lambda(std::size_t i) const { return As(Type::kFunction, i); }
  const Value::Link& Link(std::size_t i) const { return As(Type::kLink, i).link(); }
  double Number(std::size_t i) const { return As(Type::kNumber, i).number(); }
  const std::string& String(std::size_t i) const { return As(Type::kString, i).text(); }
  // A number without its fraction, as a count from 0 to `most`.
  std::size_t Count(std::size_t i, std::size_t most) const;

  // The elements of a sole array, or else the arguments.
  std::span<const Value> Spread() const;
  Value Apply(const Value& lambda, std::initializer_list<Value> arguments) const;

  [[noreturn]] void Refuse(std::size_t i, std::string_view wanted) const;
  [[noreturn]] void Fail(std::string_view message, std::string hint = {}) const {
    call_.Fail(message, std::move(hint));
  }

 private:
  const Call& call_;
  std::span<const Value> values_;
};

enum class Nulls {
  kArePassed,
  kAreTaken,  // Likewise, and so is anything else: no call fails.
  kFirstGivesNull,
  kAnyGivesNull,
};

// Several may have one name, if they take different numbers of arguments.
struct Function {
  // `?` marks an optional parameter and `...` any number. One marked `*` is vectorised: given an
  // array, the function is applied to each element, and to several such arrays in step.
  std::string_view signature;
  Value (*body)(const Given& given);
  Nulls nulls = Nulls::kArePassed;
  Dependence dependence = Dependence::kArguments;
};

std::span<const Function> ValueFunctions();
std::span<const Function> NumberFunctions();
std::span<const Function> ArrayFunctions();
std::span<const Function> SearchFunctions();
std::span<const Function> StringFunctions();
std::span<const Function> TimeFunctions();
std::span<const Function> HiddenFunctions();  // Those of lowering.h.

}  // namespace vaultq::engine::dataview
