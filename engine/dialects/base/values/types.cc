#include "engine/dialects/base/values/types.h"

#include <array>
#include <cmath>

#include "parser/value/convert.h"

namespace vaultq::engine::base {
namespace {

// In the order of Type.
constexpr std::array<std::string_view, 15> kNames = {
    "null",   "boolean", "number", "date", "duration", "list", "object", "file",
    "regexp", "string",  "link",   "tag",  "url",      "html", "image"};

}  // namespace

// A bare link has no subpath, so there it keeps the name of its type.
Value MakeString(Type type, std::string text) {
  return Value(Value::Link{.path = std::move(text),
                           .subpath = std::string(NameOf(type)),
                           .form = Value::Link::Form::kBare});
}

Value MakeLink(std::string target, std::optional<std::string> display, std::string holder) {
  return Value(Value::Link{
      .path = std::move(target), .display = std::move(display), .holder = std::move(holder)});
}

Type TypeOf(const Value& value) {
  switch (value.type()) {
    case Value::Type::kBoolean:
      return Type::kBoolean;
    case Value::Type::kNumber:
      return Type::kNumber;
    case Value::Type::kText:
      return Type::kString;
    case Value::Type::kList:
      return Type::kList;
    case Value::Type::kDate:
      return Type::kDate;
    case Value::Type::kDuration:
      return Type::kDuration;
    case Value::Type::kMap: {
      const auto* opaque = dynamic_cast<const Opaque*>(value.row());
      return opaque ? opaque->type() : Type::kObject;
    }
    case Value::Type::kLink:
      for (const Type type : {Type::kTag, Type::kUrl, Type::kHtml, Type::kImage}) {
        if (value.link().subpath == NameOf(type)) return type;
      }
      return Type::kLink;
    default:
      return Type::kNull;
  }
}

std::string_view NameOf(Type type) { return kNames.at(static_cast<std::size_t>(type)); }

std::string Described(const Value& value) {
  const Type type = TypeOf(value);
  const bool has_article = type != Type::kNull && type != Type::kHtml;
  const bool takes_an = type == Type::kObject || type == Type::kImage;
  return std::string(!has_article ? "" : takes_an ? "an " : "a ").append(NameOf(type));
}

bool IsTrue(const Value& value) {
  if (IsString(value)) return !StringOf(value).empty();
  switch (TypeOf(value)) {
    case Type::kNull:
      return false;
    case Type::kBoolean:
      return value.boolean();
    case Type::kNumber:
      return value.number() != 0 && !std::isnan(value.number());
    case Type::kDuration:
      return value.duration() != Value::Duration();
    case Type::kList:
      return !value.list().empty();
    case Type::kObject:
      return !value.map().empty();
    default:
      return true;
  }
}

double ComparedAsNumber(const Value& value) {
  if (value.is_number()) return value.number();
  if (value.is_boolean()) return value.boolean() ? 1 : 0;
  return IsString(value) ? TextToNumber(StringOf(value)) : std::nan("");
}

}  // namespace vaultq::engine::base
