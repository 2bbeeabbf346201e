#include "engine/language/print.h"

#include <utility>

#include "engine/language/bounds.h"

namespace vaultq::engine {
namespace {

void AppendNested(const Value& value, std::string& out) {
  std::string_view separator;
  if (value.is_list()) {
    out += '[';
    for (const Value& item : value.list()) {
      out += std::exchange(separator, ", ");
      AppendNested(item, out);
    }
    out += ']';
  } else if (value.is_map()) {
    out += '{';
    for (const auto& [key, item] : value.map()) {
      out.append(std::exchange(separator, ", ")).append(key) += '=';
      AppendNested(item, out);
    }
    out += '}';
  } else {
    out += value.is_null() ? "null" : ToText(value);
  }
}

}  // namespace

void AppendWithin(std::string_view text, const Limits& limits, std::string& out) {
  CheckBytes(out.size() + text.size(), limits);
  out += text;
}

void AppendBracketed(const Value& value, bool spells_null, const Limits& limits, std::string& out) {
  if (value.is_text()) return AppendWithin(value.text(), limits, out);
  if (!value.is_null() || spells_null) AppendNested(value, out);
  CheckBytes(out.size(), limits);
}

std::string Bracketed(const Value& value, const Limits& limits) {
  std::string text;
  AppendBracketed(value, /*spells_null=*/false, limits, text);
  return text;
}

}  // namespace vaultq::engine
