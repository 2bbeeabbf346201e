// How a built-in function is defined, and what it sees of a call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/language/evaluator.h"
#include "engine/language/meaning.h"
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
  std::string_view reads;  // With Dependence::kRow: the one attribute that it reads, if just one.
  bool counts_items = false;  // Of a list, so that an embedded query need only be counted.
  Arity arity = Arity::Of(signature);
};

// Built-in functions by name.
class BuiltinTable {
 public:
  BuiltinTable(std::initializer_list<std::span<const Builtin>> groups = {});

  void Add(std::span<const Builtin> group);
  const Builtin* Find(std::string_view name) const;
  // In the order added, less those that only a front end can name.
  const std::vector<std::string_view>& names() const { return names_; }

 private:
  std::unordered_map<std::string_view, const Builtin*> by_name_;
  std::vector<std::string_view> names_;
};

// vaultq's own functions, and their groups.
const BuiltinTable& Library();
std::span<const Builtin> TextFunctions();
std::span<const Builtin> PatternFunctions();
std::span<const Builtin> NumberFunctions();
std::span<const Builtin> ListFunctions();
std::span<const Builtin> ValueFunctions();
std::span<const Builtin> DateFunctions();
std::span<const Builtin> ClockFunctions();
std::span<const Builtin> VaultFunctions();

// One call. Its conversions are where a strict variant differs; they throw Failure.
class Call {
 public:
  Call(Callee callee, std::string_view name, std::span<const Value> arguments,
       const Context& context)
      : function_(*callee.builtin),
        strict_(callee.is_strict),
        name_(name),
        arguments_(arguments),
        context_(context) {}

  Value Make();

  bool strict() const { return strict_; }
  std::string_view name() const { return name_; }  // As in the tree.
  const Context& context() const { return context_; }
  Run& run() const { return context_.run; }
  const Scope& scope() const { return context_.scope; }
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
  std::string_view name_;
  std::span<const Value> arguments_;
  Context context_;
  std::forward_list<Value> kept_;  // Converted arguments.
};

}  // namespace vaultq::engine
