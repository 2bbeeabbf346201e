#include "engine/language/functions/yaml_writer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/language/bounds.h"
#include "engine/language/functions/date.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::engine {
namespace {

// Whether a reader would take `text`, unquoted, for anything but itself.
bool NeedsQuotes(std::string_view text) {
  constexpr std::string_view kMarks = "-?:,[]{}#&*!|>'\"%@`";
  constexpr std::string_view kWords[] = {"~", "null", "true", "false", ".nan", ".inf", "+.inf"};
  if (text.empty() || Trim(text).size() != text.size()) return true;
  if (kMarks.find(text[0]) != kMarks.npos || text.ends_with(':')) return true;
  if (text.find(": ") != text.npos || text.find(" #") != text.npos) return true;
  if (std::any_of(text.begin(), text.end(), [](unsigned char c) { return c < ' '; })) return true;
  return SpelledNumber(text) || ReadDate(text) ||
         std::find(std::begin(kWords), std::end(kWords), ToLower(text)) != std::end(kWords);
}

std::string Scalar(const Value& value) {
  if (value.is_text() && !NeedsQuotes(value.text())) return value.text();
  if (!value.is_number() || std::isfinite(value.number())) return ToJson(value);
  return std::isnan(value.number()) ? ".nan" : value.number() > 0 ? ".inf" : "-.inf";
}

bool IsBlock(const Value& value) {
  return (value.is_list() && !value.list().empty()) || (value.is_map() && !value.map().empty());
}

// The first line has been indented already.
void Append(const Value& value, std::size_t indent, const Limits& limits, std::string& out) {
  CheckBytes(out.size(), limits);
  std::size_t margin = 0;
  if (!IsBlock(value)) {
    out.append(Scalar(value)) += '\n';
  } else if (value.is_list()) {
    for (const Value& item : value.list()) {
      out.append(std::exchange(margin, indent), ' ').append("- ");
      Append(item, indent + 2, limits, out);
    }
  } else {
    for (const auto& [key, item] : value.map()) {
      out.append(std::exchange(margin, indent), ' ').append(Scalar(key));
      out += IsBlock(item) ? ":\n" + std::string(indent + 2, ' ') : ": ";
      Append(item, indent + 2, limits, out);
    }
  }
}

}  // namespace

std::string ToYaml(const Value& value, const Limits& limits) {
  std::string yaml;
  Append(value, 0, limits, yaml);
  return yaml;
}

}  // namespace vaultq::engine
