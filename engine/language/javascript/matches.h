// What JavaScript's strings do with a regex, such as one from FromJavaScriptPattern.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "parser/value/regex.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq::engine {

enum class Matches { kFirst, kAll };

// `with` may hold $1, $<name>, $&, $`, $' and $$. Throws Failure beyond Limits::value_bytes.
std::string ReplaceMatches(std::string_view text, const Regex& regex, std::string_view with,
                           Matches which, const Limits& limits);

// The first `most` of the pieces between matches, with each match's groups between them; "" for a
// group that took no part. An empty match splits between characters, never at an end.
List SplitAtMatches(std::string_view text, const Regex& regex, std::size_t most,
                    const Limits& limits);

}  // namespace vaultq::engine
