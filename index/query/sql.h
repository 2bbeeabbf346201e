// SQL text with its parameters. Nothing from a query or a note is ever spliced into the text.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "index/sqlite/database.h"
#include "index/store/attribute_index.h"
#include "vaultq/value.h"

namespace vaultq::index {

// Code that SQL calls back through one of the functions of sql_functions.h. Absence is NULL there.
struct Callback {
  std::string_view description;
  std::function<std::optional<Value>(const std::optional<Value>& value)> of_value;
  std::function<std::optional<Value>(const Record& record)> of_record;
};

using Parameter =
    std::variant<std::int64_t, double, std::string, Marker, std::shared_ptr<const Callback>>;

struct Sql {
  Sql() = default;
  explicit Sql(std::string_view text) : text(text) {}

  bool empty() const { return text.empty(); }

  std::string text;
  std::vector<Parameter> parameters;  // One for each "?", in order.
};

// Text that is added must be our own. Any other goes through Bound, which makes a "?" of it.
Sql& operator<<(Sql& sql, std::string_view text);
Sql& operator<<(Sql& sql, const Sql& more);
Sql Bound(Parameter parameter);

// The parts, one after the other.
template <typename... Parts>
Sql Compose(const Parts&... parts) {
  Sql sql;
  (sql << ... << parts);
  return sql;
}

// `sql` must outlive the statement.
Statement Prepare(Database& database, const Sql& sql);
std::string Describe(const Parameter& parameter);
// The result of a SELECT count(*).
std::size_t CountOf(Database& database, const Sql& sql);
// The text with ?1, ?2 and so on.
std::string WithNumberedParameters(const Sql& sql);
// SQLite's plan for it, indented by depth.
std::vector<std::string> PlanOf(Database& database, const Sql& sql);

}  // namespace vaultq::index
