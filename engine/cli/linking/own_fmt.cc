// The compiled part of fmt, of which Debian ships no archive. Its header-only mode would do too,
// at the price of compiling it again in every file.
#include <fmt/format-inl.h>

namespace fmt::detail {

template thousands_sep_result<char> thousands_sep_impl<char>(locale_ref);
template char decimal_point_impl<char>(locale_ref);

}  // namespace fmt::detail
