// How one file spells text. Decoding is left to the index's decoder, so the two cannot disagree.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace vaultq::edit {

class Encoding {
 public:
  explicit Encoding(std::string_view bytes);

  std::string_view name() const;
  std::size_t unit() const { return is_utf16() ? 2 : 1; }  // The bytes of an ASCII character.
  // Of the byte order marks at the start.
  std::size_t MarksSize(std::string_view bytes) const;
  // Where the code point at `at` ends, or in UTF-16 the code unit.
  std::size_t Next(std::string_view bytes, std::size_t at) const;
  bool HasAt(std::string_view bytes, std::size_t at, char ascii) const;

  // A piece from the middle of the file.
  std::string Decode(std::string_view bytes) const;
  // Nothing if the encoding has no such character.
  std::optional<std::string> Encode(char32_t c) const;

 private:
  enum class Form { kUtf8, kWindows1252, kUtf16Little, kUtf16Big };

  bool is_utf16() const { return form_ == Form::kUtf16Little || form_ == Form::kUtf16Big; }
  std::string Utf16Unit(char32_t unit) const;

  Form form_ = Form::kUtf8;
};

}  // namespace vaultq::edit
