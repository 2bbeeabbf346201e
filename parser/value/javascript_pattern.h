// JavaScript's regular expressions, as far as RE2 can run them.
#pragma once

#include <string>
#include <string_view>

namespace vaultq {

// `pattern` in RE2's syntax, to be compiled with Case::kRespect. Of the `flags`, i, m, s and u
// count. What RE2 lacks, such as lookaround, is left as it is, for Regex::Compile to name.
std::string FromJavaScriptPattern(std::string_view pattern, std::string_view flags = {});

}  // namespace vaultq
