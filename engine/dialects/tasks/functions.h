// What the grammar lowers filters and keys to. No query can name these functions itself.
#pragma once

#include <span>

#include "engine/language/builtin.h"

namespace vaultq::engine::tasks {

std::span<const Builtin> FilterFunctions();
std::span<const Builtin> SortFunctions();
std::span<const Builtin> HeadingFunctions();

// One that takes null as it is.
constexpr Builtin Function(std::string_view signature, Value (*body)(Call& call),
                           Dependence dependence = Dependence::kArguments) {
  return {
      .signature = signature, .body = body, .on_null = OnNull::kIsPassed, .dependence = dependence};
}

}  // namespace vaultq::engine::tasks
