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
  const std::string_view passed =
      Span{std::min(offset_, offset), std::max(offset_, offset)}.In(text_);
  const std::uint32_t units = CountUtf16Units(passed);
  const auto lines = static_cast<std::uint32_t>(CountLineBreaks(passed));
  pos_ = offset < offset_ ? pos_ - units : pos_ + units;
  line_ = offset < offset_ ? line_ - lines : line_ + lines;
  offset_ = offset;
}

}  // namespace vaultq::index
