// Text as JavaScript measures it, in UTF-16 code units. Half of a pair becomes U+FFFD.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace vaultq::engine {

std::size_t Utf16Length(std::string_view text);

// The units from `begin` up to `end`, both of which may lie beyond the text.
std::string Utf16Slice(std::string_view text, std::size_t begin, std::size_t end);

std::u16string ToUtf16(std::string_view text);
std::string FromUtf16(std::u16string_view units);

}  // namespace vaultq::engine
