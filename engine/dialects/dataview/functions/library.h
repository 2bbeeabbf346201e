// The functions by name.
#pragma once

#include <string_view>
#include <vector>

#include "engine/language/meaning.h"

namespace vaultq::engine::dataview {

Callee FindFunction(std::string_view name);
std::vector<std::string_view> FunctionNames();

// Whether a call with that many arguments succeeds, whatever they are.
bool NeverFails(std::string_view name, std::size_t count);

}  // namespace vaultq::engine::dataview
