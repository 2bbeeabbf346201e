// Values from JSON.
#include <fmt/core.h>
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include <charconv>

#include "parser/diagnostics.h"
#include "parser/value/convert.h"
#include "vaultq/limits.h"
#include "vaultq/value.h"

namespace vaultq {
namespace {

// Receives RapidJSON's events. Finished values wait on a stack for their list or map to end.
class Builder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Builder> {
 public:
  bool Null() { return Push({}); }
  bool Bool(bool boolean) { return Push(boolean); }
  bool RawNumber(const char* text, std::size_t size, bool /*copy*/) {
    return Push(DecimalToNumber({text, size}));
  }
  bool String(const char* text, std::size_t size, bool /*copy*/) {
    return Push(std::string_view(text, size));
  }
  bool StartArray() { return ++depth_ <= Limits().syntax_depth; }
  bool StartObject() { return StartArray(); }
  bool EndArray(std::size_t size) { return Push(Close(size)); }
  bool EndObject(std::size_t size) {
    List items = Close(2 * size);
    Map map;
    for (std::size_t i = 0; i < items.size(); i += 2) map.Set(items[i].text(), items[i + 1]);
    return Push(std::move(map));
  }

  const Value& result() const { return stack_.back(); }

 private:
  bool Push(Value value) {
    stack_.push_back(std::move(value));
    return true;
  }
  List Close(std::size_t size) {
    --depth_;
    List items(std::make_move_iterator(stack_.end() - static_cast<std::ptrdiff_t>(size)),
               std::make_move_iterator(stack_.end()));
    stack_.resize(stack_.size() - size);
    return items;
  }

  List stack_;
  std::size_t depth_ = 0;
};

// The code unit that a `\uXXXX` at `at` stands for, or 0.
unsigned EscapedUnit(std::string_view json, std::size_t at) {
  constexpr std::size_t kSize = 6;
  if (at + kSize > json.size() || json.substr(at, 2) != "\\u") return 0;
  unsigned unit = 0;
  const char* end = json.data() + at + kSize;
  return std::from_chars(json.data() + at + 2, end, unit, 16).ptr == end ? unit : 0;
}

// JSON allows half of a surrogate pair, as a string that was cut has, but UTF-8 cannot hold one.
void ReplaceLoneSurrogates(std::string& json) {
  const auto is_half = [&json](std::size_t at, unsigned first) {
    return (EscapedUnit(json, at) & 0xFC00) == first;
  };
  for (std::size_t at = json.find('\\'); at != json.npos; at = json.find('\\', at + 2)) {
    if (is_half(at, 0xD800) && is_half(at + 6, 0xDC00)) {
      at += 6;
    } else if (is_half(at, 0xD800) || is_half(at, 0xDC00)) {
      json.replace(at + 2, 4, "fffd");
    }
  }
}

}  // namespace

Result<Value> FromJson(std::string_view json) {
  constexpr unsigned kFlags =
      rapidjson::kParseValidateEncodingFlag | rapidjson::kParseNumbersAsStringsFlag;
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (json.starts_with(kByteOrderMark)) json.remove_prefix(kByteOrderMark.size());
  // The encoding check reads a whole sequence before it looks for the end.
  std::string padded = std::string(json) + std::string(4, '\0');
  ReplaceLoneSurrogates(padded);
  rapidjson::StringStream input(padded.c_str());
  Builder builder;
  const rapidjson::ParseResult parsed = rapidjson::Reader().Parse<kFlags>(input, builder);
  if (parsed && input.Tell() == json.size()) return builder.result();
  Diagnostic error =
      parsed.Code() == rapidjson::kParseErrorTermination
          ? LimitPassed("the JSON", "syntax_depth", Limits().syntax_depth)
          : Diagnostic{.code = Code::kSyntax,
                       .message = fmt::format("invalid JSON: {}",
                                              parsed ? "It holds a NUL byte."
                                                     : rapidjson::GetParseError_En(parsed.Code()))};
  if (parsed.Code() == rapidjson::kParseErrorNumberTooBig) error.code = Code::kLimit;
  const std::size_t offset = parsed ? input.Tell() : parsed.Offset();
  return Located(std::move(error), json, {offset, offset + 1});
}

}  // namespace vaultq
