#include "engine/dialects/dataview/values/types.h"

#include <array>

#include "engine/dialects/dataview/time/durations.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::dataview {

Type TypeOf(const Value& value) {
  switch (value.type()) {
    case Value::Type::kBoolean:
      return Type::kBoolean;
    case Value::Type::kNumber:
      return Type::kNumber;
    case Value::Type::kText:
      return Type::kString;
    case Value::Type::kList:
      return Type::kArray;
    case Value::Type::kMap:
      return Type::kObject;
    case Value::Type::kDate:
      return Type::kDate;
    case Value::Type::kDuration:
      return Type::kDuration;
    case Value::Type::kLink:
      return value.link().form == Value::Link::Form::kWiki ? Type::kLink : Type::kWidget;
    case Value::Type::kFunction:
      return Type::kFunction;
    default:
      return Type::kNull;
  }
}

std::string_view NameOf(Type type) {
  constexpr std::array<std::string_view, 11> kNames = {"null",     "array",    "boolean", "date",
                                                       "duration", "function", "link",    "number",
                                                       "object",   "string",   "widget"};
  return kNames.at(static_cast<std::size_t>(type));
}

std::string Described(Type type) {
  const bool has_vowel = type == Type::kArray || type == Type::kObject;
  return std::string(type == Type::kNull ? "" : has_vowel ? "an " : "a ").append(NameOf(type));
}

bool IsTrue(const Value& value) {
  switch (TypeOf(value)) {
    case Type::kNull:
      return false;
    case Type::kBoolean:
      return value.boolean();
    case Type::kNumber:
      return value.number() != 0;
    case Type::kString:
      return !value.text().empty();
    case Type::kArray:
      return !value.list().empty();
    case Type::kObject:
      return value.row() != nullptr || !value.map().empty();
    case Type::kDuration:
      return LengthOf(value.duration()) != 0;
    case Type::kLink:
      return !value.link().path.empty();
    default:
      return true;
  }
}

std::string_view KindOf(const Value::Link& link) {
  return link.subpath.empty() ? "file" : link.subpath.starts_with('^') ? "block" : "header";
}

std::string_view SubpathOf(const Value::Link& link) {
  const std::string_view subpath = link.subpath;
  return subpath.starts_with('^') ? subpath.substr(1) : Trim(subpath);
}

}  // namespace vaultq::engine::dataview
