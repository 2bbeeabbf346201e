// SQL expressions on the object that a scan is at, which is `o`.
//
// Every test gives 0 or 1, never NULL, so SQL's NOT, AND and OR mean what the language's do.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "index/query/access_path.h"
#include "index/query/sql.h"
#include "index/store/schema.h"

namespace vaultq::index {

// What an attribute's SQL gives. The first three are never NULL.
enum class SqlType {
  kText,
  kNumber,
  kBoolean,  // 0 or 1.
  kAny,      // NULL if the attribute is absent, a text, a number, or a blob by EncodeValue.
};

struct SqlValue {
  Sql sql;
  SqlType type = SqlType::kAny;
};

// The attribute that the object's note defines.
SqlValue OwnAttribute(std::string_view name);

// What a callback is given of a record.
enum class Given {
  kId,
  kIdAndSlice,  // With `text_start` and `text_size`.
  kTargetAsId,  // Of a link.
};
// An attribute that has no column, as `of_record` works it out.
SqlValue DerivedAttribute(std::string_view name, Given given,
                          decltype(Callback::of_record) of_record);

// The id of the file that holds the object `id`.
Sql FileOfSql(std::string_view id);
// A key that sorts as the built-in attribute `name` does, whose value is `column`.
Sql ColumnSortKey(std::string_view name, const Sql& column, Kind kind);
// A key that sorts as what `of_value` makes of `value`.
Sql ComputedSortKey(const Sql& value, std::string_view description,
                    decltype(Callback::of_value) of_value);

enum class Comparator { kEqual, kLess, kLessEqual, kGreater, kGreaterEqual };

Sql Always(bool holds);
Sql FlagIs(const Sql& column, bool flag);
Sql Compare(const Sql& column, Comparator comparator, Parameter constant);
Sql StartsWith(const Sql& column, std::string_view start);
Sql HasTag(std::string_view tag);
// Whether `of_value` gives true for `value`.
Sql Holds(const Sql& value, std::string_view description, decltype(Callback::of_value) of_value);
Sql IsOnOneOf(const AccessPath& pages);

Sql AllOf(std::span<const Sql> tests);
Sql AnyOf(std::span<const Sql> tests);
Sql Not(const Sql& test);

}  // namespace vaultq::index
