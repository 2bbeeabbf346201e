// The calls that the names, methods and literals of a base's formulas are lowered to.
#pragma once

#include <string_view>

namespace vaultq::syntax::base {

inline constexpr std::string_view kMethodPrefix = "method/";  // a.f(b) is method/f(a, b).
inline constexpr std::string_view kFile = "name/file";
inline constexpr std::string_view kNote = "name/note";
inline constexpr std::string_view kThis = "name/this";
inline constexpr std::string_view kFormula = "name/formula";   // Of the formula's name.
inline constexpr std::string_view kRegexp = "literal/regexp";  // Of its text and RE2's pattern.

}  // namespace vaultq::syntax::base
