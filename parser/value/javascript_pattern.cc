#include "parser/value/javascript_pattern.h"

#include <fmt/format.h>

#include <charconv>
#include <cstdint>
#include <optional>

#include "parser/text/unicode.h"

namespace vaultq {
namespace {

// The insides of character classes. RE2's own \s knows only ASCII.
constexpr std::string_view kAnything = R"(\x00-\x{10FFFF})";
constexpr std::string_view kSpaces =
    R"(\t-\r \xA0\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}\x{FEFF})";
constexpr std::string_view kAllButSpaces =
    R"(\x00-\x08\x0E-\x1F!-\x9F\xA1-\x{167F}\x{1681}-\x{1FFF}\x{200B}-\x{2027}\x{202A}-\x{202E})"
    R"(\x{2030}-\x{205E}\x{2060}-\x{2FFF}\x{3001}-\x{FEFE}\x{FF00}-\x{10FFFF})";

class Translator {
 public:
  Translator(std::string_view pattern, std::string_view flags) : rest_(pattern), flags_(flags) {}

  std::string Translate() && {
    if (Has('i')) out_ += "(?i)";
    if (Has('m')) out_ += "(?m)";
    while (!rest_.empty()) {
      if (Take("\\")) {
        Escape();
      } else if (in_class_) {
        ClassMember();
      } else {
        Atom();
      }
    }
    return std::move(out_);
  }

 private:
  bool Has(char flag) const { return flags_.find(flag) != std::string_view::npos; }

  bool Take(std::string_view start) {
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

  void Copy(std::size_t bytes = 1) {
    out_ += rest_.substr(0, bytes);
    rest_.remove_prefix(bytes);
  }

  void Literal(char32_t c) { out_ += fmt::format("\\x{{{:X}}}", static_cast<std::uint32_t>(c)); }

  void Set(std::string_view members) {
    out_ += in_class_ ? std::string(members) : fmt::format("[{}]", members);
  }

  void Atom() {
    if (Take("[^]") || (Has('s') && Take("."))) {
      Set(kAnything);
    } else if (Take("[]")) {
      out_ += fmt::format("[^{}]", kAnything);
    } else if (Take(".")) {
      Set(R"(^\n\r\x{2028}\x{2029})");
    } else if (rest_.starts_with('[')) {
      in_class_ = true;
      Copy();
    } else if (rest_.starts_with("(?<") && !rest_.starts_with("(?<=") &&
               !rest_.starts_with("(?<!")) {
      Take("(?<");
      out_ += "(?P<";
    } else {
      Copy();
    }
  }

  bool SetFollows(std::size_t at) const {
    return rest_.size() > at + 1 && rest_[at] == '\\' &&
           std::string_view("dDsSwW").find(rest_[at + 1]) != std::string_view::npos;
  }

  // A class holds no [:name:], and a dash beside a set such as \d makes no range.
  void ClassMember() {
    if (rest_[0] == '[' || (rest_[0] == '-' && SetFollows(1))) out_ += '\\';
    in_class_ = rest_[0] != ']';
    Copy();
  }

  std::optional<char32_t> TakeHex(std::string_view before, std::size_t digits) {
    if (!rest_.starts_with(before) || rest_.size() - before.size() < digits) return std::nullopt;
    const char* begin = rest_.data() + before.size();
    std::uint32_t value = 0;
    if (std::from_chars(begin, begin + digits, value, 16).ptr != begin + digits) {
      return std::nullopt;
    }
    rest_.remove_prefix(before.size() + digits);
    return value;
  }

  std::optional<char32_t> TakeCodePoint() {
    if (const auto byte = TakeHex("x", 2)) return byte;
    if (const auto unit = TakeHex("u", 4)) {
      const bool is_pair = (*unit & 0xFC00) == 0xD800 && rest_.size() > 3 &&
                           std::string_view("cdefCDEF").find(rest_[3]) != std::string_view::npos;
      const auto low = is_pair ? TakeHex("\\u", 4) : std::nullopt;
      return low ? 0x10000 + ((*unit & 0x3FF) << 10 | (*low & 0x3FF)) : *unit;
    }
    if (rest_.size() > 1 && rest_[0] == 'c' && IsAsciiLetter(rest_[1])) {
      const char32_t control = rest_[1] & 0x1F;
      rest_.remove_prefix(2);
      return control;
    }
    if (in_class_ && Take("b")) return U'\b';
    return std::nullopt;
  }

  void Escape() {
    const char letter = rest_.empty() ? '\0' : rest_[0];
    const bool is_set = std::string_view("dDsSwW").find(letter) != std::string_view::npos;
    if (const std::optional<char32_t> c = TakeCodePoint()) {
      Literal(*c);
    } else if (Take("s") || Take("S")) {
      Set(letter == 's' ? kSpaces : kAllButSpaces);
    } else if (Has('u') && Take("u{")) {
      out_ += "\\x{";
    } else if (Has('u') && (Take("p{") || Take("P{"))) {
      out_ += fmt::format("\\{}{{", letter);
      if (!Take("Script=")) Take("sc=");
    } else if (rest_.empty()) {
      out_ += '\\';
    } else if (is_set || IsAsciiDigit(letter) || rest_.starts_with("k<") ||
               std::string_view("bBfnrtv").find(letter) != std::string_view::npos) {
      out_ += '\\';
      Copy();
    } else {
      std::size_t size = 0;
      Literal(NextCodePoint(rest_, size));  // Any other character stands for itself.
      rest_.remove_prefix(size);
    }
    if (is_set && in_class_ && Take("-")) out_ += "\\-";
  }

  std::string_view rest_;
  std::string_view flags_;
  std::string out_;
  bool in_class_ = false;
};

}  // namespace

std::string FromJavaScriptPattern(std::string_view pattern, std::string_view flags) {
  return Translator(pattern, flags).Translate();
}

}  // namespace vaultq
