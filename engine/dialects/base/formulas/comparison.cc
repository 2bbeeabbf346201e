#include "engine/dialects/base/formulas/comparison.h"

#include <algorithm>

#include "engine/dialects/base/files/files.h"
#include "engine/dialects/base/formulas/row.h"
#include "engine/dialects/base/values/durations.h"
#include "engine/dialects/base/values/properties.h"
#include "engine/dialects/base/values/regexp.h"
#include "engine/language/calendar/dates.h"

namespace vaultq::engine::base {
namespace {

std::optional<Value::Date> AsDate(const Value& value) {
  if (value.is_date()) return value.date();
  return IsString(value) ? ReadDate(StringOf(value)) : std::nullopt;
}

std::optional<Duration> AsDuration(const Value& value) {
  if (value.is_duration()) return Duration::Of(value);
  return IsString(value) ? ReadDuration(StringOf(value)) : std::nullopt;
}

bool CanBeLink(const Value& value) { return IsString(value) || AsFile(value); }

// Of a link, a file, or a string that is read as a link from the row.
std::string IdentityOf(const Value& value, const Context& context) {
  const bool needs_reading = IsString(value) && TypeOf(value) != Type::kLink;
  return Files::Of(context).Identity(needs_reading ? AsLink(value, FileRow::Of(context).path())
                                                   : value);
}

bool AreListsEqual(const Value& a, const Value& b, const Context& context) {
  if (!a.is_list()) return AreListsEqual(b, a, context);
  if (!b.is_list()) return a.list().size() == 1 && AreEqual(a.list()[0], b, context);
  return std::ranges::equal(a.list(), b.list(), [&](const Value& left, const Value& right) {
    return AreEqual(left, right, context);
  });
}

bool AreDatesEqual(const std::optional<Value::Date>& a, const std::optional<Value::Date>& b) {
  if (!a || !b) return false;
  if (a->has_time && b->has_time) return a->milliseconds == b->milliseconds;
  return calendar::DayOf(*a) == calendar::DayOf(*b);
}

bool IsFile(const File& file, const Value& other) {
  if (const File* other_file = AsFile(other)) return file.id() == other_file->id();
  return IsString(other) && StringOf(other) == file.path();
}

bool AreObjectsEqual(const Map& a, const Map& b, const Context& context) {
  return a.size() == b.size() && std::ranges::all_of(a, [&](const Map::Entry& member) {
           const Value* other = b.Find(member.first);
           return other && AreEqual(member.second, *other, context);
         });
}

}  // namespace

bool AreEqual(const Value& a, const Value& b, const Context& context) {
  const Type left = TypeOf(a);
  const Type right = TypeOf(b);
  const auto either = [&](Type type) { return left == type || right == type; };
  if (either(Type::kNull)) return left == right;
  if (either(Type::kList)) return AreListsEqual(a, b, context);
  if (either(Type::kDate)) return AreDatesEqual(AsDate(a), AsDate(b));
  if (either(Type::kDuration)) return std::is_eq(Compare(a, b, context));
  if (either(Type::kLink) && CanBeLink(a) && CanBeLink(b)) {
    return IdentityOf(a, context) == IdentityOf(b, context);
  }
  if (left == Type::kFile) return IsFile(*AsFile(a), b);
  if (right == Type::kFile) return IsFile(*AsFile(b), a);
  if (either(Type::kObject)) return left == right && AreObjectsEqual(a.map(), b.map(), context);
  if (either(Type::kRegexp)) return left == right && AsRegexp(a)->text() == AsRegexp(b)->text();
  if (IsString(a) && IsString(b)) return StringOf(a) == StringOf(b);
  return ComparedAsNumber(a) == ComparedAsNumber(b);
}

std::partial_ordering Compare(const Value& a, const Value& b, const Context& context) {
  if (a.is_date() || b.is_date()) {
    const std::optional<Value::Date> left = AsDate(a);
    const std::optional<Value::Date> right = AsDate(b);
    if (left && right) return left->milliseconds <=> right->milliseconds;
  } else if (a.is_duration() || b.is_duration()) {
    const std::optional<Duration> left = AsDuration(a);
    const std::optional<Duration> right = AsDuration(b);
    if (left && right) return LengthOf(*left, context) <=> LengthOf(*right, context);
  } else if (IsString(a) && IsString(b)) {
    return StringOf(a) <=> StringOf(b);
  }
  return ComparedAsNumber(a) <=> ComparedAsNumber(b);
}

bool Contains(const Value& list, const Value& wanted, const Context& context) {
  if (CanBeLink(wanted)) {
    if (const auto* identities = Files::Of(context).Identities(list)) {
      return identities->contains(IdentityOf(wanted, context));
    }
  }
  return std::ranges::any_of(list.list(), [&](const Value& item) {
    if (TypeOf(item) == Type::kTag && IsString(wanted)) {
      return IsTagWithin(StringOf(item), TagKey(StringOf(wanted)));
    }
    return AreEqual(item, wanted, context);
  });
}

Value AsLink(const Value& string, const std::string& holder) {
  if (TypeOf(string) == Type::kLink) return string;
  if (std::optional<Value> link = ReadLink(StringOf(string), holder)) return *std::move(link);
  return MakeLink(StringOf(string), std::nullopt, holder);
}

}  // namespace vaultq::engine::base
