// The functions that expressions can call: the built-in ones and those that an app added.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/meaning.h"
#include "vaultq/function.h"

namespace vaultq::engine {

// What a function's result depends on besides its arguments. The clock and the vault do not
// change during a run, so they do not count.
enum class Dependence {
  kArguments,
  kRow,       // The current object too, as hasTag and search.
  kScope,     // Whatever a name can reach, as it runs text as code.
  kAnything,  // An impure function, or an unknown one.
};

class FunctionLibrary;

// What the names in one dialect's text stand for.
struct Vocabulary {
  Dependence DependenceOf(std::string_view function) const;
  // Whether a bare `name` that the current object lacks stands for the call `name()`.
  bool IsCalledBare(std::string_view name) const;

  const Meaning& meaning;
  const FunctionLibrary& library;
};

// A copyable value. An empty one costs nothing to make, since the built-ins are static.
class FunctionLibrary {
 public:
  explicit FunctionLibrary(MeaningFinder find_meaning) : find_meaning_(find_meaning) {}

  Vocabulary In(Dialect dialect) const { return {find_meaning_(dialect), *this}; }

  // Throws Failure if the name is invalid or belongs to a built-in. Replaces an earlier addition.
  void Add(Function function);

  const Function* FindAdded(std::string_view name) const;
  std::vector<std::string_view> AddedNames() const;

  // Every function that the default dialect can call, for docs and completion.
  std::vector<FunctionInfo> Describe() const;

 private:
  MeaningFinder find_meaning_;
  std::map<std::string, Function, std::less<>> added_;
};

}  // namespace vaultq::engine
