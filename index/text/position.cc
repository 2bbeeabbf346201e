#include "index/text/position.h"

#include "index/text/lines.h"

namespace vaultq::index {
namespace {

std::uint32_t CountUtf16Units(std::string_view text) {
  std::size_t units = AsciiPrefixSize(text);
  for (const char byte : text.substr(units)) units += Utf16Units(byte);
  return static_cast<std::uint32_t>(units);
}

}  // namespace

void PositionCursor::MoveTo(std::size_t offset) {
  if (offset < offset_) *this = PositionCursor(text_);
  const std::string_view passed = Span{offset_, offset}.In(text_);
  pos_ += CountUtf16Units(passed);
  line_ += static_cast<std::uint32_t>(CountLineBreaks(passed));
  offset_ = offset;
}

}  // namespace vaultq::index
