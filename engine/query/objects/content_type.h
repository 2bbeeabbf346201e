// The media type that a file's name suggests.
#pragma once

#include <string_view>

namespace vaultq::engine {

std::string_view ContentTypeOf(std::string_view path);

}  // namespace vaultq::engine
