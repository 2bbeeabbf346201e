// `x.name` and `x[k]` on values.
#include <fmt/core.h>

#include <cmath>

#include "engine/language/operators.h"
#include "parser/diagnostics.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::engine {
namespace {

using syntax::Access;

std::optional<std::size_t> Position(double number, std::size_t size) {
  const bool fits =
      number >= 0 && number < static_cast<double>(size) && number == std::trunc(number);
  return fits ? std::optional(static_cast<std::size_t>(number)) : std::nullopt;
}

std::optional<Value> Entry(const Map& map, std::string_view key) {
  const Value* found = map.Find(key);
  return found ? std::optional(*found) : std::nullopt;
}

std::optional<Value> Item(const List& list, double number) {
  const auto position = Position(number, list.size());
  return position ? std::optional(list[*position]) : std::nullopt;
}

std::optional<Value> Character(std::string_view text, double number) {
  const auto position = Position(number, CountCodePoints(text));
  if (!position) return std::nullopt;
  text.remove_prefix(OffsetOfCodePoint(text, *position));
  return text.substr(0, OffsetOfCodePoint(text, 1));
}

Value EachMember(const List& list, std::string_view name) {
  List members;
  members.reserve(list.size());
  for (const Value& item : list) members.push_back(ApplyMember(item, name, Access::kLenient));
  return members;
}

}  // namespace

std::optional<Value> FindMember(const Value& object, std::string_view name, Access access) {
  if (object.is_map()) return Entry(object.map(), name);
  if (access != Access::kLenient && access != Access::kByText) return std::nullopt;
  const bool lenient = access == Access::kLenient;
  if (object.is_text() && (name == "length" || (lenient && name == "size"))) {
    return CountCodePoints(object.text());
  }
  if (!object.is_list()) return std::nullopt;
  if (name == "size" || (lenient && name == "length")) return object.list().size();
  return lenient ? std::optional(EachMember(object.list(), name)) : std::nullopt;
}

std::optional<Value> FindIndex(const Value& object, const Value& key, Access access) {
  if (access == Access::kByText) {
    const std::string text = ToText(key);
    if (object.is_map()) return Entry(object.map(), text);
    const double number = DecimalToNumber(text);
    const bool is_position = object.is_list() && !key.is_list() && NumberToText(number) == text;
    return is_position ? Item(object.list(), number) : std::nullopt;
  }
  if (key.is_text()) return FindMember(object, key.text(), access);
  if (!key.is_number()) return std::nullopt;
  if (object.is_list()) return Item(object.list(), key.number());
  if (access != Access::kLenient) return std::nullopt;
  if (object.is_map()) return Entry(object.map(), ToText(key));
  return object.is_text() ? Character(object.text(), key.number()) : std::nullopt;
}

Value ApplyMember(const Value& object, std::string_view name, Access access) {
  if (access == Access::kStrict && !object.is_map()) return ApplyIndex(object, name, access);
  return FindMember(object, name, access).value_or(Value());
}

Value ApplyIndex(const Value& object, const Value& key, Access access) {
  if (std::optional<Value> found = FindIndex(object, key, access)) return *std::move(found);
  if (access != Access::kStrict || (object.is_map() && key.is_text())) return {};
  const std::string what = object.is_list()
                               ? fmt::format("a list of length {}", object.list().size())
                               : Described(object);
  throw Failure(Code::kEvaluation, fmt::format("cannot read {} from {}", Described(key), what),
                "'?.' and '?[' give null instead");
}

bool IsTotal(Access access) { return access != Access::kStrict; }

}  // namespace vaultq::engine
