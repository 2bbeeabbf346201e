#include "engine/dialects/dataview/values/order.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "engine/dialects/dataview/pages/pages.h"
#include "engine/dialects/dataview/time/durations.h"
#include "engine/dialects/dataview/values/text.h"
#include "engine/dialects/dataview/values/types.h"
#include "engine/language/bounds.h"
#include "engine/language/dictionary_order.h"
#include "parser/value/order.h"

namespace vaultq::engine::dataview {
namespace {

constexpr DictionaryOrder kDictionary = {.ties = DictionaryOrder::Ties::kNever};

// Before each element of a sequence, and after the last.
constexpr char kMore = 1;
constexpr char kEnd = 0;

// NaN, which is greater than every number, has a key of its own.
void AppendNumber(double number, std::string& key) {
  key += static_cast<char>(std::isnan(number));
  if (!std::isnan(number)) AppendSortKey(number, key);
}

// The values after that of the member `last`, if one is named, are left out.
void AppendObject(const Map& object, const Context& context, std::string& key,
                  std::optional<std::string_view> last = std::nullopt) {
  std::vector<const Map::Entry*> members;
  for (const Map::Entry& member : object) members.push_back(&member);
  std::ranges::sort(members, {}, &Map::Entry::first);
  for (const auto* member : members) AppendDictionaryKey(member->first, kDictionary, key += kMore);
  key += kEnd;
  for (const auto* member : members) {
    AppendOrderKey(member->second, context, key);
    if (member->first == last) break;
  }
}

// No two files have one link, so their lists and tasks, which sort after it, never decide.
void AppendFile(const Page& page, const Value& file, const Context& context, std::string& key) {
  if (page.order_key().empty()) {
    std::string made;
    AppendObject(file.map(), context, made, "link");
    page.order_key() = std::move(made);
  }
  key += page.order_key();
}

}  // namespace

void AppendOrderKey(const Value& value, const Context& context, std::string& key) {
  CheckBytes(key.size(), context.limits());
  const Type type = TypeOf(value);
  key += static_cast<char>(type);
  switch (type) {
    case Type::kNull:
    case Type::kFunction:
      return;
    case Type::kArray:
      for (const Value& element : value.list()) AppendOrderKey(element, context, key += kMore);
      key += kEnd;
      return;
    case Type::kBoolean:
      key += static_cast<char>(value.boolean());
      return;
    case Type::kDate:
      return AppendNumber(static_cast<double>(value.date().milliseconds), key);
    case Type::kDuration:
      return AppendNumber(LengthOf(value.duration()), key);
    case Type::kLink:
      AppendDictionaryKey(LinksOf(context).Resolved(value.link().path), kDictionary, key);
      key += KindOf(value.link()).front();
      return AppendDictionaryKey(SubpathOf(value.link()), kDictionary, key);
    case Type::kNumber:
      return AppendNumber(value.number(), key);
    case Type::kObject:
      if (const Page* page = PageOfFile(value)) return AppendFile(*page, value, context, key);
      return AppendObject(value.map(), context, key);
    case Type::kString:
      return AppendDictionaryKey(value.text(), kDictionary, key);
    case Type::kWidget:
      return AppendDictionaryKey(TextOf(value, context.limits()), kDictionary, key);
  }
}

std::string OrderKey(const Value& value, const Context& context) {
  std::string key;
  AppendOrderKey(value, context, key);
  return key;
}

std::strong_ordering Compare(const Value& a, const Value& b, const Context& context) {
  if (TypeOf(a) != TypeOf(b)) return TypeOf(a) <=> TypeOf(b);
  if (a.is_date()) return a.date().milliseconds <=> b.date().milliseconds;
  return OrderKey(a, context) <=> OrderKey(b, context);
}

bool AreEqual(const Value& a, const Value& b, const Context& context) {
  if (TypeOf(a) != TypeOf(b)) return false;
  if (a.is_text()) return a.text() == b.text();
  if (a.is_list()) {
    return std::ranges::equal(a.list(), b.list(), [&](const Value& x, const Value& y) {
      return AreEqual(x, y, context);
    });
  }
  if (TypeOf(a) == Type::kLink) {
    if (a.link().subpath != b.link().subpath) return false;
    if (a.link().path == b.link().path) return true;
    Links& links = LinksOf(context);
    return links.Resolved(a.link().path) == links.Resolved(b.link().path);
  }
  // `file != this.file` need not read all of both.
  const Page* one = PageOfFile(a);
  const Page* other = PageOfFile(b);
  if (one && other) return one->id() == other->id();
  return std::is_eq(Compare(a, b, context));
}

}  // namespace vaultq::engine::dataview
