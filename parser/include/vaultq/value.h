// The values that queries work on. A Value is immutable and owns its content; lists and maps are
// shared between copies, so copying is cheap and any thread may read one.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/export.h"

namespace vaultq {

class Map;
class Regex;
class Value;
using List = std::vector<Value>;

class VAULTQ_API Value {
 public:
  // In the order that `order by` sorts them.
  enum class Type { kNull, kBoolean, kNumber, kText, kList, kMap, kRegex };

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

  Type type() const { return static_cast<Type>(data_.index()); }
  bool is_null() const { return type() == Type::kNull; }
  bool is_boolean() const { return type() == Type::kBoolean; }
  bool is_number() const { return type() == Type::kNumber; }
  bool is_text() const { return type() == Type::kText; }
  bool is_list() const { return type() == Type::kList; }
  bool is_map() const { return type() == Type::kMap; }
  bool is_regex() const { return type() == Type::kRegex; }

  // These convert nothing: on another type they throw std::bad_variant_access.
  bool boolean() const { return std::get<bool>(data_); }
  double number() const { return std::get<double>(data_); }
  const std::string& text() const { return std::get<std::string>(data_); }
  const List& list() const;
  const Map& map() const;
  const Regex& regex() const { return *std::get<std::shared_ptr<const Regex>>(data_); }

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

  std::variant<std::monostate, bool, double, std::string, std::shared_ptr<const Shared<List>>,
               std::shared_ptr<const Shared<Map>>, std::shared_ptr<const Regex>>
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

// "null", "boolean", "number", "string", "list", "map" or "regex".
VAULTQ_API std::string_view TypeName(Value::Type type);

// The text of a value in the default dialect: null is empty, a list's items are joined with
// commas, a map is JSON.
VAULTQ_API std::string ToText(const Value& value);

// Compact JSON. NaN and the infinities become null, and a regex its text.
VAULTQ_API std::string ToJson(const Value& value);
VAULTQ_API void AppendJson(const Value& value, std::string& out);
VAULTQ_API Result<Value> FromJson(std::string_view json);

}  // namespace vaultq
