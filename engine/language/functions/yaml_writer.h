// Values as YAML. libyaml's emitter cannot indent a list below its key, which people expect.
#pragma once

#include <string>

#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine {

// Block style, with a final line break. Throws Failure past Limits::value_bytes.
std::string ToYaml(const Value& value, const Limits& limits);

}  // namespace vaultq::engine
