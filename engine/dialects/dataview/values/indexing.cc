// `x.name` and `x[key]`.
#include <fmt/core.h>

#include <cmath>

#include "engine/dialects/dataview/pages/pages.h"
#include "engine/dialects/dataview/time/dates.h"
#include "engine/dialects/dataview/values/growing_list.h"
#include "engine/dialects/dataview/values/operators.h"
#include "engine/dialects/dataview/values/types.h"
#include "engine/language/calendar/fields.h"
#include "engine/language/javascript/utf16.h"

namespace vaultq::engine::dataview {
namespace {

Value DateMember(const Date& date, std::string_view name) {
  const calendar::WallTime wall = calendar::WallTimeOf(date);
  if (const std::optional<int> field = calendar::FieldNamed(name, wall)) return *field;
  if (name == "weekday") return calendar::WeekdayOf(wall.day);
  if (name == "weekyear") return calendar::WeekOf(wall.day).number;
  if (name == "week") return calendar::DayOfMonth(wall.day) / 7 + 1;
  return {};
}

Value DurationMember(const Duration& duration, std::string_view name) {
  if (name == "week") return {};
  if (name.ends_with('s')) name.remove_suffix(1);
  for (std::size_t i = 0; i < duration.parts.size(); ++i) {
    const auto unit = static_cast<Duration::Unit>(i);
    if (name == UnitName(unit)) return TotalIn(unit, duration);
  }
  return {};
}

Value Element(const Value& sequence, double place) {
  const std::size_t size =
      sequence.is_list() ? sequence.list().size() : Utf16Length(sequence.text());
  if (place < 0 || place >= static_cast<double>(size) || place != std::trunc(place)) return {};
  const auto at = static_cast<std::size_t>(place);
  return sequence.is_list() ? sequence.list()[at] : Utf16Slice(sequence.text(), at, at + 1);
}

}  // namespace

Value Member(const Value& object, std::string_view name, const Context& context) {
  switch (TypeOf(object)) {
    case Type::kObject:
      return FindEntry(object, name).value_or(Value());
    case Type::kLink: {
      const PagePtr page = PagesOf(context).Follow(object.link().path);
      return page ? page->Get(name) : Value();
    }
    case Type::kArray: {
      GrowingList members(context.limits());
      for (const Value& element : object.list()) {
        if (!element.is_text()) members.Add(Member(element, name, context));  // Else it would fail.
      }
      return members.Take();
    }
    case Type::kString:
      throw Failure(Code::kEvaluation, fmt::format("a string has no field '{}'", name),
                    name == "length" ? "write length(x)" : "");
    case Type::kDate:
      return DateMember(object.date(), name);
    case Type::kDuration:
      return DurationMember(object.duration(), name);
    default:
      return {};
  }
}

Value Index(const Value& object, const Value& key, const Context& context) {
  if (key.is_null()) return {};
  if (key.is_text()) return Member(object, key.text(), context);
  if (!key.is_number()) {
    throw Failure(Code::kEvaluation, fmt::format("an index must be a string or a number, not {}",
                                                 Described(TypeOf(key))));
  }
  switch (const Type type = TypeOf(object)) {
    case Type::kArray:
    case Type::kString:
      return Element(object, key.number());
    case Type::kObject:
    case Type::kLink:
    case Type::kDate:
    case Type::kDuration:
      throw Failure(Code::kEvaluation,
                    fmt::format("{} cannot be indexed by a number", Described(type)));
    default:
      return {};
  }
}

}  // namespace vaultq::engine::dataview
