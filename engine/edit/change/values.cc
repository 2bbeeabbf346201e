#include "engine/edit/change/values.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "index/text/lines.h"
#include "index/yaml/document.h"
#include "index/yaml/reader.h"
#include "index/yaml/scalar.h"
#include "parser/diagnostics.h"

namespace vaultq::edit {
namespace {

using index::IsOneOf;
using index::kNowhere;

std::optional<Value> TryYaml(std::string_view source, const Limits& limits) {
  std::size_t alias_nodes = 0;
  const Value document =
      index::ParseYaml(fmt::format("key: {}", source), limits, alias_nodes).value;
  if (!document.is_map() || document.map().size() != 1) return std::nullopt;
  return document["key"];
}

// What some reader takes for a line break, or refuses.
bool NeedsEscape(char32_t c) {
  return c < ' ' || (c >= 0x7F && c < 0xA0) || c == 0x2028 || c == 0x2029 || c == 0xFEFF ||
         c == 0xFFFE || c == 0xFFFF;
}

bool HasEscapes(std::string_view text) {
  return index::SkipCodePoints(text, 0, [](char32_t c) { return !NeedsEscape(c); }) < text.size();
}

// YAML and TOML read these escapes alike.
std::string Quoted(std::string_view text) {
  std::string quoted = "\"";
  for (std::size_t at = 0; at < text.size();) {
    const char32_t c = NextCodePoint(text, at);
    if (c == '\n' || c == '\t') {
      quoted += c == '\n' ? "\\n" : "\\t";
    } else if (NeedsEscape(c)) {
      quoted += fmt::format("\\u{:04X}", static_cast<unsigned>(c));
    } else {
      if (c == '"' || c == '\\') quoted += '\\';
      AppendCodePoint(c, quoted);
    }
  }
  return quoted + '"';
}

bool IsPlain(std::string_view text, bool in_brackets) {
  if (text.empty() || Trim(text).size() != text.size() || HasEscapes(text)) return false;
  if (IsOneOf(text[0], "?:,[]{}#&*!|>'\"%@`") || text == "-" || text.starts_with("- "))
    return false;
  if (text.ends_with(':') || text.find(": ") != kNowhere || text.find(" #") != kNowhere)
    return false;
  return !in_brackets || text.find_first_of(",[]{}?") == kNowhere;
}

std::string YamlScalar(const Value& value, bool in_brackets) {
  if (value.is_text()) {
    const std::string& text = value.text();
    return IsPlain(text, in_brackets) && index::ResolveScalar(text).is_text() ? text : Quoted(text);
  }
  if (!value.is_number()) return ToJson(value);
  if (std::isnan(value.number())) return ".nan";
  if (std::isinf(value.number())) return value.number() > 0 ? ".inf" : "-.inf";
  // So long an integer would be read as text.
  const std::string numeral = ToJson(value);
  return index::ResolveScalar(numeral).is_number() ? numeral : numeral + ".0";
}

template <typename Items, typename Spell>
std::string Joined(const Items& items, Spell spell) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : ", ").append(spell(item));
  return text;
}

std::string TomlText(const Value& value) {
  if (value.is_null()) throw Failure(Code::kMisuse, "TOML has no null");
  if (value.is_text()) return Quoted(value.text());
  if (value.is_list()) return "[" + Joined(value.list(), TomlText) + "]";
  if (!value.is_map()) {
    const std::string scalar = YamlScalar(value, false);
    return scalar.ends_with("nan") ? "nan"
           : scalar == ".inf"      ? "inf"
           : scalar == "-.inf"     ? "-inf"
                                   : scalar;
  }
  const auto spell = [](const Map::Entry& entry) {
    return TomlKey(entry.first) + " = " + TomlText(entry.second);
  };
  return "{" + Joined(value.map(), spell) + "}";
}

Value Storable(const Value& value) {
  if (value.is_list()) {
    List list;
    for (const Value& item : value.list()) list.push_back(Storable(item));
    return list;
  }
  if (value.is_map()) {
    Map map;
    for (const auto& [key, item] : value.map()) map.Set(ToNfc(key), Storable(item));
    return map;
  }
  if (value.is_regex() || value.is_function() ||
      (value.is_number() && !std::isfinite(value.number()))) {
    throw Failure(Code::kEvaluation, fmt::format("a note cannot hold {}", ToText(value)));
  }
  if (value.is_null() || value.is_boolean() || value.is_number()) return value;
  if (value.is_date() && value.date().is_local) {
    // Dataview's days are midnights, and only a plain day fits a mark.
    const engine::calendar::WallTime wall = engine::calendar::WallTimeOf(value.date());
    if (wall.time == 0) return engine::calendar::DayText(wall.day);
  }
  return ToNfc(ToText(value));
}

}  // namespace

Given Given::Typed(std::string_view text, const Limits& limits) {
  const std::string_view trimmed = Trim(text);
  if (HasEscapes(text)) return {text};
  if (const Value scalar = index::ResolveScalar(trimmed); !scalar.is_text()) {
    return {scalar, std::string(trimmed)};
  }
  // In brackets a comment would swallow the closing one, which shows that there is one.
  const auto value = IsOneOf(trimmed[0], "[{\"'") ? TryYaml(trimmed, limits) : std::nullopt;
  if (!value || !TryYaml(fmt::format("[ {} ]", trimmed), limits)) return {text};
  return {*value};
}

Given Given::Of(const Value& value, const Limits& limits) {
  if (value.depth() > limits.yaml_depth) {
    throw Failure(LimitPassed("the nesting of the value", "yaml_depth", limits.yaml_depth));
  }
  return {Storable(value)};
}

std::string Given::Yaml() const {
  if (spelling) return *spelling;
  return value.is_text() ? YamlScalar(value, false) : FlowYaml(value);
}

std::string Given::Toml() const { return TomlText(value); }

std::string Given::Inline(const Limits& limits) const {
  if (!value.is_text()) return Yaml();
  const std::string& text = value.text();
  if (text.find_first_of("\r\n") != kNowhere) {
    throw Failure(Code::kMisuse, "a value with a line break can only be in frontmatter");
  }
  index::Warnings ignored(text);
  const bool reads_back = Trim(text).size() == text.size() && !HasEscapes(text) &&
                          !text.ends_with('\\') &&
                          index::YamlReader(limits, ignored).ReadValue(text, 0) == value;
  return reads_back ? text : Quoted(text);
}

std::string FlowYaml(const Value& value) {
  if (value.is_list()) {
    const std::string items = Joined(value.list(), FlowYaml);
    return items.starts_with('[') ? "[ " + items + " ]" : "[" + items + "]";  // [[1]] is a link.
  }
  if (!value.is_map()) return YamlScalar(value, true);
  const auto spell = [](const Map::Entry& entry) {
    return YamlScalar(entry.first, true) + ": " + FlowYaml(entry.second);
  };
  return "{" + Joined(value.map(), spell) + "}";
}

std::string YamlKey(std::string_view key) {
  return IsPlain(key, false) && key != "<<" ? std::string(key) : Quoted(key);
}

std::string TomlKey(std::string_view path) {
  const auto is_bare = [](char c) {
    return IsAsciiLetter(c) || IsAsciiDigit(c) || IsOneOf(c, "_-.");
  };
  return std::ranges::all_of(path, is_bare) ? std::string(path) : Quoted(path);
}

Value ReadYaml(std::string_view source, const Limits& limits) {
  return TryYaml(source, limits).value_or(Value(source));
}

bool Same(const Value& a, const Value& b) {
  return a == b || (a.type() == b.type() && FlowYaml(a) == FlowYaml(b));
}

const Value* FindPath(const Map& map, std::string_view path) {
  if (const Value* whole = map.Find(path)) return whole;
  const std::size_t dot = path.find('.');
  const Value* inner = dot == kNowhere ? nullptr : map.Find(path.substr(0, dot));
  return inner && inner->is_map() ? FindPath(inner->map(), path.substr(dot + 1)) : nullptr;
}

Map WithPath(Map map, std::string_view path, const Value& value) {
  const std::size_t dot = path.find('.');
  const Value* inner = dot == kNowhere ? nullptr : map.Find(path.substr(0, dot));
  if (inner && inner->is_map()) {
    map.Set(path.substr(0, dot), WithPath(inner->map(), path.substr(dot + 1), value));
  } else {
    map.Set(path, value);
  }
  return map;
}

Map WithoutPath(const Map& map, std::string_view path) {
  const std::size_t dot = path.find('.');
  Map rest;
  for (const auto& [key, value] : map) {
    const bool leads_there = dot != kNowhere && key == path.substr(0, dot);
    if (key == path || (leads_there && value.is_null())) continue;
    if (!leads_there || !value.is_map()) {
      rest.Set(key, value);
    } else if (Map inner = WithoutPath(value.map(), path.substr(dot + 1)); !inner.empty()) {
      rest.Set(key, std::move(inner));
    }
  }
  return rest;
}

}  // namespace vaultq::edit
