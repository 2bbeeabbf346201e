#include "index/query/expressions.h"

#include <array>
#include <memory>
#include <utility>

namespace vaultq::index {
namespace {

Sql BoundCallback(Callback callback) {
  return Bound(std::make_shared<const Callback>(std::move(callback)));
}

Sql Combined(std::span<const Sql> tests, std::string_view word) {
  Sql all("(");
  for (const Sql& test : tests) all << (&test == tests.data() ? "" : word) << test;
  return all << ")";
}

}  // namespace

SqlValue OwnAttribute(std::string_view name) {
  return {Compose("own(o.attributes, ", Bound(std::string(name)), ")")};
}

SqlValue DerivedAttribute(std::string_view name, Given given,
                          decltype(Callback::of_record) of_record) {
  constexpr std::array<std::string_view, 3> kColumns = {"o.id", "o.id, o.text_start, o.text_size",
                                                        "o.target"};
  return {Compose("derived(", BoundCallback({name, nullptr, std::move(of_record)}), ", ",
                  kColumns.at(static_cast<std::size_t>(given)), ")")};
}

Sql FileOfSql(std::string_view id) {
  static_assert(kIdsPerFile == 16777216);
  return Compose("(", id, " & -16777216)");
}

// Ids are in the order of names.
Sql ColumnSortKey(std::string_view name, const Sql& column, Kind kind) {
  if (name == "page") return FileOfSql("o.id");
  return TableOf(kind).is_file() && column.text == "o.name" ? Sql("o.id") : column;
}

Sql ComputedSortKey(const Sql& value, std::string_view description,
                    decltype(Callback::of_value) of_value) {
  return Compose("sort_key(", value, ", ", BoundCallback({description, std::move(of_value)}), ")");
}

Sql Always(bool holds) { return Sql(holds ? "1" : "0"); }

Sql FlagIs(const Sql& column, bool flag) { return Compose(column, flag ? " = 1" : " = 0"); }

Sql Compare(const Sql& column, Comparator comparator, Parameter constant) {
  constexpr std::array<std::string_view, 5> kSymbols = {" = ", " < ", " <= ", " > ", " >= "};
  return Compose(column, kSymbols.at(static_cast<std::size_t>(comparator)),
                 Bound(std::move(constant)));
}

// LIKE would be wrong, as it folds case and reads '_' as a wildcard.
Sql StartsWith(const Sql& column, std::string_view start) {
  return Compose(column, " BETWEEN ", Bound(std::string(start)), " AND ",
                 Bound(std::string(start).append(kAfterTexts)));
}

Sql HasTag(std::string_view tag) {
  return Compose("has_tag(o.tags, ", Bound(std::string(tag)), ")");
}

Sql Holds(const Sql& value, std::string_view description, decltype(Callback::of_value) of_value) {
  return Compose("holds(", value, ", ", BoundCallback({description, std::move(of_value)}), ")");
}

Sql IsOnOneOf(const AccessPath& pages) {
  return Compose(FileOfSql("o.id"), " IN (", pages.ids, ")");
}

Sql AllOf(std::span<const Sql> tests) { return Combined(tests, " AND "); }

Sql AnyOf(std::span<const Sql> tests) { return Combined(tests, " OR "); }

Sql Not(const Sql& test) { return Compose("NOT (", test, ")"); }

}  // namespace vaultq::index
