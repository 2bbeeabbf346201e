// The functions and methods of a formula.
//
// A signature says what each parameter takes, and a body is called only with such arguments: `s` or
// `t` a string; `n`, `i` or `j` a number; a type by its name; one of several as `s|file`. Null for
// any of these makes the call null. `x` and `y` take anything, and `e` is a lambda. To a method's
// body, the value that it is called on is argument 0.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/language/builtin.h"
#include "engine/language/meaning.h"

namespace vaultq::engine::base {

struct Definition {
  std::string_view signature;
  Value (*body)(Call& call);
  Dependence dependence = Dependence::kArguments;
};
using Definitions = std::span<const Definition>;

Definitions GlobalFunctions();
Definitions NameFunctions();  // What `file`, `this` and the like are lowered to.
Definitions StepFunctions();  // What the steps of a view call.
Definitions MethodsOfAny();
Definitions StringMethods();
Definitions NumberMethods();
Definitions DateMethods();
Definitions ListMethods();
Definitions ObjectMethods();
Definitions RegexpMethods();
Definitions LinkMethods();
Definitions FileMethods();

// The names of those. They are described where they are defined.
inline constexpr std::string_view kCell = "view/cell";
inline constexpr std::string_view kGroupText = "view/groupText";
inline constexpr std::string_view kGroupOrder = "view/groupOrder";
inline constexpr std::string_view kPlaceAmong = "view/placeAmong";

Callee FindFunction(std::string_view name);
std::vector<std::string_view> FunctionNames();

// link(target, display), for a string or file.
Value LinkTo(const Value& target, const Value& display, const Context& context);

// The part of `size` items that arguments 1 and 2 of slice() name.
std::pair<std::size_t, std::size_t> SliceOf(std::size_t size, const Call& call);

// Whether `holds` is true of all, or any, of a method's arguments.
template <typename Test>
bool ForAll(const Call& call, Test holds) {
  return std::ranges::all_of(call.arguments().subspan(1), holds);
}
template <typename Test>
bool ForAny(const Call& call, Test holds) {
  return std::ranges::any_of(call.arguments().subspan(1), holds);
}

}  // namespace vaultq::engine::base
