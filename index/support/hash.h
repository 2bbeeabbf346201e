// Hashes that are stored in the index, and so must be the same in every build.
#pragma once

#include <xxhash.h>

#include <cstdint>
#include <initializer_list>
#include <string_view>

namespace vaultq::index {

inline std::int64_t Hash(std::string_view bytes, std::int64_t seed = 0) {
  return static_cast<std::int64_t>(
      XXH3_64bits_withSeed(bytes.data(), bytes.size(), static_cast<XXH64_hash_t>(seed)));
}

inline std::int64_t HashNumbers(std::initializer_list<std::int64_t> numbers) {
  return Hash({reinterpret_cast<const char*>(numbers.begin()), numbers.size() * 8});
}

}  // namespace vaultq::index
