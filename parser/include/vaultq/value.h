// The values that queries work on. A Value is immutable and owns its content; lists and maps are
// shared between copies, so copying is cheap and any thread may read one.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/export.h"

namespace vaultq {

class Closure;
class Map;
class Regex;
class Row;
class Value;
using List = std::vector<Value>;

class VAULTQ_API Value {
 public:
  // In the order that `order by` sorts them. Only the dialects dataview, tasks and base yield the
  // types after kRegex.
  enum class Type {
    kNull,
    kBoolean,
    kNumber,
    kText,
    kList,
    kMap,
    kRegex,
    kDate,
    kDuration,
    kLink,
    kFunction,
  };

  struct Date {
    std::int64_t milliseconds = 0;    // Since 1970, in UTC.
    std::int32_t offset_seconds = 0;  // From UTC, of the zone that it is shown in.
    bool is_local = true;             // That zone is the local one, not one that was written.
    bool has_time = false;

    bool operator==(const Date&) const = default;
  };

  // The units are kept apart, since a month is no fixed number of days.
  struct Duration {
    enum Unit { kYears, kMonths, kWeeks, kDays, kHours, kMinutes, kSeconds, kMilliseconds };
    std::array<double, kMilliseconds + 1> parts{};

    bool operator==(const Duration&) const = default;
  };

  struct Link {
    enum class Form {
      kWiki,      // [[path#subpath|display]]
      kMarkdown,  // [display](path)
      kBare,      // Just the path: a URL or a tag.
    };
    std::string path;
    std::string subpath;  // A header, or `^` and a block's id; empty for a whole file.
    std::optional<std::string> display;
    bool embed = false;
    Form form = Form::kWiki;
    std::string holder;  // The file that it is written in, if `path` is still to be resolved.

    bool operator==(const Link&) const = default;
  };

  Value() = default;
  template <std::same_as<bool> Boolean>
  Value(Boolean boolean) : data_(boolean) {}
  Value(double number) : data_(number) {}
  template <std::integral Integer>
  requires(!std::same_as<Integer, bool>) Value(Integer number)
      : data_(static_cast<double>(number)) {}
  Value(std::string text) : data_(std::move(text)) {}  // UTF-8.
  Value(std::string_view text) : data_(std::in_place_type<std::string>, text) {}
  Value(const char* text) : Value(std::string_view(text)) {}
  Value(List list);
  Value(Map map);
  explicit Value(std::shared_ptr<const Regex> regex) : data_(std::move(regex)) {}
  explicit Value(Date date) : data_(date) {}
  explicit Value(const Duration& duration);
  explicit Value(Link link);
  explicit Value(std::shared_ptr<const Closure> function) : data_(std::move(function)) {}
  // A map that reads its entries when asked. The library hands out no such value.
  explicit Value(std::shared_ptr<const Row> row) : data_(std::move(row)) {}

  Type type() const { return row() ? Type::kMap : static_cast<Type>(data_.index()); }
  bool is_null() const { return Holds(Type::kNull); }
  bool is_boolean() const { return Holds(Type::kBoolean); }
  bool is_number() const { return Holds(Type::kNumber); }
  bool is_text() const { return Holds(Type::kText); }
  bool is_list() const { return Holds(Type::kList); }
  bool is_map() const { return type() == Type::kMap; }
  bool is_regex() const { return Holds(Type::kRegex); }
  bool is_date() const { return Holds(Type::kDate); }
  bool is_duration() const { return Holds(Type::kDuration); }
  bool is_link() const { return Holds(Type::kLink); }
  bool is_function() const { return Holds(Type::kFunction); }

  // These convert nothing: on another type they throw std::bad_variant_access.
  bool boolean() const { return std::get<bool>(data_); }
  double number() const { return std::get<double>(data_); }
  const std::string& text() const { return std::get<std::string>(data_); }
  const List& list() const;
  const Map& map() const;
  const Regex& regex() const { return *std::get<std::shared_ptr<const Regex>>(data_); }
  const Date& date() const { return std::get<Date>(data_); }
  const Duration& duration() const { return *std::get<std::shared_ptr<const Duration>>(data_); }
  const Link& link() const { return *std::get<std::shared_ptr<const Link>>(data_); }
  const Closure& function() const { return *std::get<std::shared_ptr<const Closure>>(data_); }

  // The row that this map stands for; else null.
  const Row* row() const {
    const auto* row = std::get_if<std::shared_ptr<const Row>>(&data_);
    return row ? row->get() : nullptr;
  }
  // Whether it is or holds a row or function, which are good only until their run ends.
  bool is_bound_to_run() const;

  // A map's entry; null if there is none or this is no map.
  const Value& operator[](std::string_view key) const;

  // Roughly the bytes it would take with nothing shared, and how deep it nests. Constant time.
  std::size_t weight() const;
  std::size_t depth() const;

  // The same type and content, whatever the order of a map's keys. NaN equals nothing.
  bool operator==(const Value& other) const;

 private:
  template <typename T>
  struct Shared;

  bool Holds(Type type) const { return data_.index() == static_cast<std::size_t>(type); }

  std::variant<std::monostate, bool, double, std::string, std::shared_ptr<const Shared<List>>,
               std::shared_ptr<const Shared<Map>>, std::shared_ptr<const Regex>, Date,
               std::shared_ptr<const Duration>, std::shared_ptr<const Link>,
               std::shared_ptr<const Closure>, std::shared_ptr<const Row>>
      data_;
};

// Text keys in the order they were first set.
class VAULTQ_API Map {
 public:
  using Entry = std::pair<std::string, Value>;

  Map() = default;
  Map(std::initializer_list<Entry> entries);

  const Value* Find(std::string_view key) const;
  Value* Find(std::string_view key);
  void Set(std::string_view key, Value value);
  void reserve(std::size_t size) { entries_.reserve(size); }

  std::size_t size() const { return entries_.size(); }
  bool empty() const { return entries_.empty(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  std::size_t SlotOf(std::string_view key) const;

  std::vector<Entry> entries_;
  std::vector<std::size_t> slots_;  // A hash table of entry numbers; empty while the map is small.
};

// "null", "boolean", "number", "string", "list", "map", "regex", "date", "duration", "link" or
// "function".
VAULTQ_API std::string_view TypeName(Value::Type type);

// The text of a value in the default dialect: null is empty, a list's items are joined with
// commas, a map is JSON. A date or duration is in ISO 8601, and a link in Markdown.
VAULTQ_API std::string ToText(const Value& value);

// Compact JSON. NaN and the infinities become null, and the types from kRegex on their text.
VAULTQ_API std::string ToJson(const Value& value);
VAULTQ_API void AppendJson(const Value& value, std::string& out);
VAULTQ_API Result<Value> FromJson(std::string_view json);

}  // namespace vaultq
