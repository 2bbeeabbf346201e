// How a built-in function is defined, and what it sees of a call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "engine/language/evaluator.h"
#include "parser/value/regex.h"

namespace vaultq::engine {

class Call;
class Run;

struct Arity {
  static constexpr std::size_t kAny = ~std::size_t{0};

  // Of a signature such as "f(a, b?, c...)", where `?` marks an optional parameter and `...` any
  // number of them.
  static constexpr Arity Of(std::string_view signature) {
    Arity arity;
    for (std::size_t i = 1; i < signature.size(); ++i) {
      const char before = signature[i - 1];
      if ((signature[i] != ',' && signature[i] != ')') || before == '(') continue;
      arity.most = before == '.' ? kAny : arity.most + 1;
      if (before != '.' && before != '?') ++arity.least;
    }
    return arity;
  }

  bool Allows(std::size_t count) const { return count >= least && count <= most; }

  std::size_t least = 0;
  std::size_t most = 0;
};

// What a null argument does, other than in a strict variant.
enum class OnNull { kGivesNull, kGivesFalse, kIsPassed };

struct Builtin {
  std::string_view name() const { return signature.substr(0, signature.find('(')); }

  std::string_view signature;
  std::string_view description;  // Empty for a function that only a front end calls.
  std::string_view example;
  Value (*body)(Call& call);
  OnNull on_null = OnNull::kGivesNull;
  bool called_bare = false;
  Dependence dependence = Dependence::kArguments;
  Arity arity = Arity::Of(signature);
};

// The library, by group.
std::span<const Builtin> TextFunctions();
std::span<const Builtin> PatternFunctions();
std::span<const Builtin> NumberFunctions();
std::span<const Builtin> ListFunctions();
std::span<const Builtin> ValueFunctions();
std::span<const Builtin> DateFunctions();
std::span<const Builtin> ClockFunctions();
std::span<const Builtin> VaultFunctions();
std::span<const Builtin> ConditionFunctions();

// The built-in that `name` stands for, as itself or as a strict variant; or null.
const Builtin* FindBuiltin(std::string_view name);

// One call. Its conversions are where a strict variant differs; they throw Failure.
class Call {
 public:
  Call(const Builtin& function, bool strict, std::span<const Value> arguments, Run& run,
       const Scope& scope)
      : function_(function), strict_(strict), arguments_(arguments), run_(run), scope_(scope) {}

  Value Make();

  bool strict() const { return strict_; }
  Run& run() const { return run_; }
  const Scope& scope() const { return scope_; }
  const Environment& environment() const;
  std::span<const Value> arguments() const { return arguments_; }
  std::size_t size() const { return arguments_.size(); }

  // An argument that was left out is null.
  const Value& operator[](std::size_t index) const;
  const std::string& Text(std::size_t index);
  double Number(std::size_t index) const { return NumberOf((*this)[index]); }
  // Without its fraction, and clamped to what a double counts exactly, so that sums cannot
  // overflow.
  std::int64_t Integer(std::size_t index) const;
  // A list's items, a map's values, none for null, or else the argument alone.
  std::span<const Value> Items(std::size_t index);
  // A regex itself, or else its text read as one.
  const Regex& Pattern(std::size_t index, Regex::Case letter_case);

  std::string TextOf(const Value& value) const;
  double NumberOf(const Value& value) const;

  // Appends to a result, within Limits::value_bytes.
  void Append(std::string_view text, std::string& result) const;
  [[noreturn]] void Fail(std::string_view message, std::string hint = {}) const;

 private:
  const Value& Keep(Value value) { return kept_.emplace_front(std::move(value)); }

  const Builtin& function_;
  bool strict_;
  std::span<const Value> arguments_;
  Run& run_;
  const Scope& scope_;
  std::forward_list<Value> kept_;  // Converted arguments.
};

}  // namespace vaultq::engine
