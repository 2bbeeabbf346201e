#include "engine/dialects/base/values/text.h"

#include <utility>

#include "engine/dialects/base/values/durations.h"
#include "engine/dialects/base/values/types.h"
#include "engine/language/bounds.h"
#include "engine/language/calendar/patterns.h"

namespace vaultq::engine::base {
namespace {

void AppendList(const List& items, const Context& context, std::string& out) {
  for (const Value& item : items) {
    if (&item != items.data()) out += ", ";
    AppendText(item, context, out);
  }
}

void AppendObject(const Map& members, const Context& context, std::string& out) {
  std::string_view separator;
  out += '{';
  for (const auto& [key, member] : members) {
    AppendJson(key, out += std::exchange(separator, ","));
    AppendJson(TextOf(member, context), out += ':');
    CheckBytes(out.size(), context.limits());
  }
  out += '}';
}

void AppendLink(const Value::Link& link, std::string& out) {
  out.append("[[").append(link.path);
  if (link.display) out.append("|").append(*link.display);
  out += "]]";
}

std::string DateText(const Value::Date& date) {
  return calendar::FormatDate(date, date.has_time ? "YYYY-MM-DD[T]HH:mm:ss" : "YYYY-MM-DD",
                              calendar::kMoment);
}

}  // namespace

void AppendText(const Value& value, const Context& context, std::string& out) {
  switch (TypeOf(value)) {
    case Type::kNull:
      out += "null";
      break;
    case Type::kBoolean:
    case Type::kNumber:
      out += ToText(value);
      break;
    case Type::kDate:
      out += DateText(value.date());
      break;
    case Type::kDuration:
      out += RoughText(Duration::Of(value), context);
      break;
    case Type::kList:
      AppendList(value.list(), context, out);
      break;
    case Type::kObject:
      AppendObject(value.map(), context, out);
      break;
    case Type::kFile:
    case Type::kRegexp:
      out += static_cast<const Opaque*>(value.row())->text();
      break;
    case Type::kLink:
      AppendLink(value.link(), out);
      break;
    default:
      out += StringOf(value);
  }
  CheckBytes(out.size(), context.limits());
}

std::string TextOf(const Value& value, const Context& context) {
  std::string text;
  AppendText(value, context, text);
  return text;
}

std::string CellText(const Value& value, const Context& context) {
  return value.is_null() ? "" : TextOf(value, context);
}

Value Exported(const Value& value, const Context& context) {
  switch (TypeOf(value)) {
    case Type::kNull:
    case Type::kBoolean:
    case Type::kNumber:
    case Type::kString:
    case Type::kLink:
      return value;
    case Type::kDate:
      return ToText(value) == DateText(value.date()) ? value : DateText(value.date());
    case Type::kDuration:
      return IsoText(Duration::Of(value));
    case Type::kList: {
      List items;
      items.reserve(value.list().size());
      for (const Value& item : value.list()) items.push_back(Exported(item, context));
      return items;
    }
    case Type::kObject: {
      Map members;
      for (const auto& [key, member] : value.map()) members.Set(key, Exported(member, context));
      return members;
    }
    default:
      return TextOf(value, context);
  }
}

}  // namespace vaultq::engine::base
