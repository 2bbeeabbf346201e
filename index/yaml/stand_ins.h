// libyaml reads YAML 1.1, in which U+0085, U+2028 and U+2029 break lines, the other C1 controls are
// errors even in quotes, and so is a surrogate pair such as "\ud83d\ude00". It is given characters
// for private use in place of those, one for one, so that its positions stay true.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vaultq::index {

// Nothing if `source` needs none.
std::optional<std::string> WithStandIns(std::string_view source);

// Undoes that in a scalar. `has_escapes` is for one in double quotes.
std::string WithoutStandIns(std::string_view scalar, bool has_escapes);

}  // namespace vaultq::index
