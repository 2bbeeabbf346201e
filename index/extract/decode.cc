// From a file's bytes to the text of a page.
#include <array>

#include "index/extract/extract.h"
#include "index/text/lines.h"
#include "index/text/warnings.h"

namespace vaultq::index {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr std::string_view kUtf8Bom = "\xEF\xBB\xBF";

std::string FromUtf16(std::string_view bytes, bool big_endian, bool& damaged) {
  const auto unit_at = [&](std::size_t at) -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[at]);
    const auto second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  damaged = bytes.size() % 2 != 0;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t c = unit_at(at);
    if ((c & 0xFC00) == 0xD800 && at + 3 < bytes.size() && (unit_at(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      c = 0x10000 + ((c & 0x3FF) << 10 | (unit_at(at) & 0x3FF));
    } else if ((c & 0xF800) == 0xD800) {
      c = kReplacement;
      damaged = true;
    }
    AppendCodePoint(c, text);
  }
  return text;
}

char32_t FromWindows1252(char byte) {
  // Bytes 0x80 to 0x9F. All others are their own code points.
  static constexpr std::array<char16_t, 32> kSpecial = {
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  const auto value = static_cast<unsigned char>(byte);
  return value >= 0x80 && value < 0xA0 ? kSpecial[value - 0x80] : value;
}

// Reads each byte that is no part of a UTF-8 character as Windows-1252, so that one pasted quote
// does not garble the rest. Gives the offset of the first.
std::size_t RepairUtf8(std::string& text) {
  std::string repaired;
  std::size_t first = kNowhere;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t begin = at;
    char32_t c = NextCodePoint(text, at);
    if (c == kReplacement && at == begin + 1) {
      c = FromWindows1252(text[begin]);
      first = std::min(first, begin);
    }
    AppendCodePoint(c, repaired);
  }
  text = std::move(repaired);
  return first;
}

void UnifyLineEnds(std::string& text) {
  std::size_t size = text.find('\r');
  if (size == kNowhere) return;
  for (std::size_t at = size; at < text.size(); ++at) {
    const bool is_return = text[at] == '\r';
    text[size++] = is_return ? '\n' : text[at];
    if (is_return && ByteAt(text, at + 1) == '\n') ++at;
  }
  text.resize(size);
}

void ReplaceNuls(std::string& text) {
  std::string replaced;
  for (const char c : text) {
    if (c == '\0') {
      AppendCodePoint(kReplacement, replaced);
    } else {
      replaced += c;
    }
  }
  text = std::move(replaced);
}

}  // namespace

std::string DecodePage(std::string bytes, std::vector<Diagnostic>& warnings) {
  std::string text = std::move(bytes);
  const auto warn = [&](std::size_t offset, std::string message) {
    Warnings located(text);
    located.Add(offset, std::move(message), "if it is a note, save it as UTF-8");
    warnings.push_back(located.Take().front());
  };

  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    bool damaged = false;
    text = FromUtf16(text, text[0] == '\xFE', damaged);
    if (damaged) warn(0, "the UTF-16 text holds broken characters");
  }
  std::size_t marks = 0;  // Some tools add a byte order mark to a file that has one.
  while (HasAt(text, marks, kUtf8Bom)) marks += kUtf8Bom.size();
  text.erase(0, marks);
  UnifyLineEnds(text);

  if (const std::size_t nul = text.find('\0'); nul != kNowhere) {
    warn(nul,
         "NUL bytes: the file is binary, damaged, UTF-32, or UTF-16 without a byte order mark");
    ReplaceNuls(text);
  }
  if (AsciiPrefixSize(text) == text.size()) return text;
  if (!IsValidUtf8(text))
    warn(RepairUtf8(text), "bytes that are not UTF-8 are read as Windows-1252");
  return ToNfc(text);
}

}  // namespace vaultq::index
