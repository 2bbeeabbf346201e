#include "engine/dialects/dataview/values/text.h"

#include <utility>

#include "engine/dialects/dataview/pages/with_each.h"
#include "engine/dialects/dataview/time/dates.h"
#include "engine/dialects/dataview/values/types.h"
#include "engine/language/bounds.h"
#include "engine/language/calendar/dates.h"
#include "index/scan/file_names.h"

namespace vaultq::engine::dataview {
namespace {

void AppendLink(const Value::Link& link, std::string& out) {
  out.append(link.embed ? "![[" : "[[").append(link.path);
  if (!link.subpath.empty())
    out.append(KindOf(link) == "block" ? "#^" : "#").append(SubpathOf(link));
  out.append("|").append(Shown(link)).append("]]");
}

void Append(const Value& value, bool is_nested, const Limits& limits, std::string& out) {
  std::string_view separator;
  switch (TypeOf(value)) {
    case Type::kNull:
      out += "\\-";
      break;
    case Type::kArray:
      out += is_nested ? "[" : "";
      for (const Value& element : value.list()) {
        Append(element, true, limits, out += std::exchange(separator, ", "));
      }
      out += is_nested ? "]" : "";
      break;
    case Type::kObject:
      out += "{ ";
      for (const auto& [key, member] : value.map()) {
        Append(member, true, limits,
               out.append(std::exchange(separator, ", ")).append(key) += ": ");
      }
      out += " }";
      break;
    case Type::kDate:
      out += DateText(value.date());
      break;
    case Type::kDuration:
      out += DurationText(value.duration());
      break;
    case Type::kLink:
      AppendLink(value.link(), out);
      break;
    case Type::kWidget:
      out.append("[").append(Shown(value.link())).append("](").append(value.link().path) += ')';
      break;
    case Type::kString:
      out += value.text();
      break;
    default:
      out += ToText(value);
  }
  CheckBytes(out.size(), limits);
}

}  // namespace

void AppendText(const Value& value, const Limits& limits, std::string& out) {
  Append(value, /*is_nested=*/false, limits, out);
}

std::string TextOf(const Value& value, const Limits& limits) {
  std::string text;
  AppendText(value, limits, text);
  return text;
}

std::string Shown(const Value::Link& link) {
  if (link.form != Value::Link::Form::kWiki) return link.display.value_or(link.path);
  if (link.display && !link.display->empty()) return *link.display;
  std::string_view name = index::LastSegment(link.path);
  if (name.ends_with(".md")) name.remove_suffix(3);
  return link.subpath.empty() ? std::string(name)
                              : std::string(name).append(" > ").append(SubpathOf(link));
}

Value Exported(const Value& value, const Limits& limits) {
  if (value.is_link()) {
    Value::Link link = value.link();
    link.display = Shown(link);
    if (KindOf(link) == "header" && SubpathOf(link).empty()) {
      link.path += '#';
      link.subpath.clear();
    }
    return Value(std::move(link));
  }
  if (value.is_date()) {
    Date date = value.date();
    date.has_time = !date.is_local || calendar::WallTimeOf(date).time != 0;
    return Value(date);
  }
  // A row's weight is only a guess until it is read.
  std::size_t bytes = 0;
  return WithEach(value, [&](const Value& inner) {
    Value exported = Exported(inner, limits);
    CheckBytes(bytes += exported.weight(), limits);
    return exported;
  });
}

}  // namespace vaultq::engine::dataview
