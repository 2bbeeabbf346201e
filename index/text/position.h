// From byte offsets to positions as editors count them.
#pragma once

#include <cstdint>
#include <string_view>

namespace vaultq::index {

// How many UTF-16 code units the character that starts with `byte` takes; 0 inside a character.
constexpr std::uint32_t Utf16Units(char byte) {
  const auto value = static_cast<unsigned char>(byte);
  return value >= 0xF0 ? 2 : (value & 0xC0) != 0x80;
}

// Moves through a text, so that rising offsets cost one pass over it in all.
class PositionCursor {
 public:
  explicit PositionCursor(std::string_view text) : text_(text) {}

  void MoveTo(std::size_t offset);
  std::uint32_t pos() const { return pos_; }    // In UTF-16 code units.
  std::uint32_t line() const { return line_; }  // From 1.

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  std::uint32_t pos_ = 0;
  std::uint32_t line_ = 1;
};

}  // namespace vaultq::index
