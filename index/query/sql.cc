#include "index/query/sql.h"

#include <fmt/core.h>

#include <map>

#include "index/query/sql_functions.h"
#include "parser/text/unicode.h"
#include "parser/value/convert.h"

namespace vaultq::index {

// An embedded query is planned for each row, so these spare it growing by small steps.
Sql& operator<<(Sql& sql, std::string_view text) {
  constexpr std::size_t kUsualSize = 400;
  if (sql.text.size() + text.size() > sql.text.capacity()) sql.text.reserve(kUsualSize);
  sql.text += text;
  return sql;
}

Sql& operator<<(Sql& sql, const Sql& more) {
  constexpr std::size_t kUsualParameters = 8;
  sql << more.text;
  if (!more.parameters.empty()) sql.parameters.reserve(kUsualParameters);
  sql.parameters.insert(sql.parameters.end(), more.parameters.begin(), more.parameters.end());
  return sql;
}

Sql Bound(Parameter parameter) {
  Sql sql("?");
  sql.parameters.push_back(std::move(parameter));
  return sql;
}

Statement Prepare(Database& database, const Sql& sql) {
  database.Extend(RegisterSqlFunctions);
  Statement statement = database.Prepare(sql.text);
  int number = 0;
  for (const Parameter& parameter : sql.parameters) {
    ++number;
    if (const auto* integer = std::get_if<std::int64_t>(&parameter)) {
      statement.Bind(number, *integer);
    } else if (const auto* real = std::get_if<double>(&parameter)) {
      statement.Bind(number, *real);
    } else if (const auto* text = std::get_if<std::string>(&parameter)) {
      statement.Bind(number, *text);
    } else if (const auto* marker = std::get_if<Marker>(&parameter)) {
      statement.Bind(number, BlobOf(*marker));
    } else {
      BindCallback(statement, number, *std::get<std::shared_ptr<const Callback>>(parameter));
    }
  }
  return statement;
}

std::string Describe(const Parameter& parameter) {
  if (const auto* integer = std::get_if<std::int64_t>(&parameter)) return std::to_string(*integer);
  if (const auto* real = std::get_if<double>(&parameter)) return NumberToText(*real);
  if (const auto* text = std::get_if<std::string>(&parameter)) {
    // The upper end of a range of texts is no text itself.
    const std::string_view start = std::string_view(*text).substr(0, text->find('\xFF'));
    return ToJson(ToNfc(start)) + (start.size() < text->size() ? " || x'ff'" : "");
  }
  if (const auto* marker = std::get_if<Marker>(&parameter)) {
    return fmt::format("x'{:02x}'", static_cast<int>(*marker));
  }
  return fmt::format("{{{}}}", std::get<std::shared_ptr<const Callback>>(parameter)->description);
}

std::size_t CountOf(Database& database, const Sql& sql) {
  Statement count = Prepare(database, sql);
  return count.Step() ? static_cast<std::size_t>(count.Integer(0)) : 0;
}

// Our SQL has no "?" but for parameters.
std::string WithNumberedParameters(const Sql& sql) {
  std::string numbered;
  int number = 0;
  for (const char c : sql.text) {
    numbered += c;
    if (c == '?') numbered += std::to_string(++number);
  }
  return numbered;
}

std::vector<std::string> PlanOf(Database& database, const Sql& sql) {
  const Sql request = Compose("EXPLAIN QUERY PLAN ", sql);
  std::vector<std::string> plan;
  std::map<std::int64_t, std::string> indent_below;
  for (Statement step = Prepare(database, request); step.Step();) {
    const std::string indent = indent_below[step.Integer(1)];
    indent_below[step.Integer(0)] = indent + "  ";
    plan.push_back(indent + std::string(step.Bytes(3)));
  }
  return plan;
}

}  // namespace vaultq::index
