// Values to JSON. Every row of a large result passes through here.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "parser/text/unicode.h"
#include "parser/value/convert.h"
#include "vaultq/value.h"

namespace vaultq {
namespace {

// For each byte, the letter of its escape: 0 if it needs none, 'u' if it has no short one.
// Beyond ASCII it is '?', for that depends on the whole character.
constexpr std::array<char, 256> kEscapes = [] {
  std::array<char, 256> escapes{};
  for (std::size_t c = 0; c < ' '; ++c) escapes[c] = 'u';
  for (std::size_t c = 0x80; c < escapes.size(); ++c) escapes[c] = '?';
  const std::string_view bytes = "\"\\\b\f\n\r\t";
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    escapes[static_cast<unsigned char>(bytes[i])] = "\"\\bfnrt"[i];
  }
  return escapes;
}();

// Eight bytes at once: subtracting `bound` from each turns on the top bit of one that is below it.
bool NeedsEscapes(std::uint64_t bytes) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  const auto below = [](std::uint64_t word, char bound) { return (word - kEach * bound) & ~word; };
  const std::uint64_t found =
      bytes | below(bytes, ' ') | below(bytes ^ kEach * '"', 1) | below(bytes ^ kEach * '\\', 1);
  return (found & kEach * 0x80) != 0;
}

// The size of the start of `text` that is ASCII and needs no escape.
std::size_t PlainSize(std::string_view text) {
  std::size_t size = 0;
  for (std::uint64_t word = 0; size + sizeof word <= text.size(); size += sizeof word) {
    std::memcpy(&word, &text[size], sizeof word);
    if (NeedsEscapes(word)) break;
  }
  while (size < text.size() && kEscapes[static_cast<unsigned char>(text[size])] == 0) ++size;
  return size;
}

// Gathers small pieces on the stack, where appending one is no call.
class JsonWriter {
 public:
  explicit JsonWriter(std::string& out) : out_(out) {}

  void Write(const Value& value) {
    switch (value.type()) {
      case Value::Type::kNull:
        return Put("null");
      case Value::Type::kBoolean:
        return Put(value.boolean() ? "true" : "false");
      case Value::Type::kNumber:
        return Put(std::isfinite(value.number()) ? NumberToText(value.number()) : "null");
      case Value::Type::kText:
        return WriteText(value.text());
      case Value::Type::kList:
        return WriteList(value.list());
      case Value::Type::kMap:
        return WriteMap(value.map());
      case Value::Type::kRegex:
      case Value::Type::kDate:
      case Value::Type::kDuration:
      case Value::Type::kLink:
      case Value::Type::kFunction:
        return WriteText(ToText(value));
    }
  }

  void Flush() { out_.append(pending_.data(), std::exchange(size_, 0)); }

 private:
  void Put(std::string_view text) {
    if (size_ + text.size() > pending_.size()) {
      Flush();
      out_ += text;
    } else {
      size_ += text.copy(pending_.data() + size_, text.size());
    }
  }

  void Put(char c) {
    if (size_ == pending_.size()) Flush();
    pending_[size_++] = c;
  }

  void WriteText(std::string_view text) {
    Put('"');
    while (true) {
      const std::size_t plain = PlainSize(text);
      Put(text.substr(0, plain));
      if (plain == text.size()) break;
      text.remove_prefix(plain);
      const char escape = kEscapes[static_cast<unsigned char>(text[0])];
      if (escape == '?') {
        text.remove_prefix(WriteBeyondAscii(text));
        continue;
      }
      Put('\\');
      Put(escape);
      if (escape == 'u') Put(fmt::format("{:04x}", static_cast<int>(text[0])));
      text.remove_prefix(1);
    }
    Put('"');
  }

  // Writes up to the next ASCII character, or through one that cannot stay, and gives the size
  // read. JSON must be UTF-8, whatever bytes a file's name has. Some readers of lines end one at
  // U+0085, U+2028 and U+2029, and terminals obey the other controls.
  std::size_t WriteBeyondAscii(std::string_view text) {
    std::size_t end = 0;
    while (end < text.size() && (text[end] & 0x80) != 0) {
      const std::size_t start = end;
      const char32_t c = NextCodePoint(text, end);
      if (c > 0x9F && c != 0x2028 && c != 0x2029 && c != 0xFFFD) continue;
      Put(text.substr(0, start));
      Put(c == 0xFFFD ? "\uFFFD" : fmt::format("\\u{:04x}", static_cast<unsigned>(c)));
      return end;
    }
    Put(text.substr(0, end));
    return end;
  }

  void WriteList(const List& list) {
    Put('[');
    for (const Value& item : list) {
      if (&item != list.data()) Put(',');
      Write(item);
    }
    Put(']');
  }

  void WriteMap(const Map& map) {
    Put('{');
    for (const Map::Entry& entry : map) {
      if (&entry != &*map.begin()) Put(',');
      WriteText(entry.first);
      Put(':');
      Write(entry.second);
    }
    Put('}');
  }

  std::string& out_;
  std::array<char, 1024> pending_;
  std::size_t size_ = 0;
};

}  // namespace

void AppendJson(const Value& value, std::string& out) {
  JsonWriter writer(out);
  writer.Write(value);
  writer.Flush();
}

std::string ToJson(const Value& value) {
  std::string json;
  AppendJson(value, json);
  return json;
}

}  // namespace vaultq
