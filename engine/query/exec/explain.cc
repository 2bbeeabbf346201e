#include "engine/query/exec/explain.h"

#include <fmt/core.h>

#include <array>
#include <map>

namespace vaultq {
namespace engine {
namespace {

using Outcome = Explanation::Outcome;

// Our SQL has no "?" but for parameters.
std::string WithNumberedParameters(std::string_view sql) {
  std::string numbered;
  int number = 0;
  for (const char c : sql) {
    numbered += c;
    if (c == '?') numbered += std::to_string(++number);
  }
  return numbered;
}

Explanation::Scan ExplainSql(std::string_view kind, const Sql& sql, index::Database& database) {
  Explanation::Scan scan{.kind = std::string(kind), .sql = WithNumberedParameters(sql.text)};
  for (const Parameter& parameter : sql.parameters) scan.parameters.push_back(Describe(parameter));
  const Sql request = Compose("EXPLAIN QUERY PLAN ", sql);
  std::map<std::int64_t, std::string> indent_below;
  for (index::Statement step = Prepare(database, request); step.Step();) {
    const std::string indent = indent_below[step.Integer(1)];
    indent_below[step.Integer(0)] = indent + "  ";
    scan.sqlite_plan.push_back(indent + std::string(step.Bytes(3)));
  }
  return scan;
}

void Decline(Explanation::Scan& scan, const BoundQuery& query, std::string_view clause,
             const syntax::Expr& expr, std::string reason) {
  scan.parts.push_back({fmt::format("{} {}", clause, expr.span.In(query.syntax->source->text)),
                        Outcome::kDeclined, std::move(reason)});
}

void AddEvaluatorClauses(const BoundQuery& query, Explanation::Scan& scan) {
  const syntax::Query& syntax = *query.syntax;
  for (const syntax::Named& named : syntax.flatten)
    Decline(scan, query, "flatten", named.expr, "SQL has no lists");
  for (const Condition& condition : query.flattened_conditions)
    Decline(scan, query, "where", *condition.expr, "it comes after flatten");
  for (const syntax::Named& key : syntax.group_by)
    Decline(scan, query, "group by", key.expr, "groups are hashed, to keep their first-seen order");
  for (const syntax::Expr& condition : syntax.having)
    Decline(scan, query, "having", condition, "it comes after group by");
}

}  // namespace

Explanation ExplainScans(const BoundQuery& query, const ScanPlans& plans) {
  Explanation explanation;
  for (const auto& plan : plans) {
    Explanation::Scan& scan = explanation.scans.emplace_back(ExplainSql(
        index::TableOf(plan->context.kind).kind_name, plan->sql, plan->context.reading.database));
    scan.parts = plan->parts;
    AddEvaluatorClauses(query, scan);
  }
  return explanation;
}

Explanation ExplainSearch(const BoundQuery& query, std::string_view search, Reading& reading) {
  reading.full_text();
  Sql sql(index::FullText::kRankingSql);
  sql.parameters.emplace_back(index::MatchExpression(search));
  Explanation::Scan scan = ExplainSql(kFullTextSource, sql, reading.database);
  scan.parts.push_back({"where phrase", Outcome::kExact, "the full-text index"});
  for (const Condition& condition : query.conditions)
    Decline(scan, query, "where", *condition.expr, "the pages are ranked first");
  AddEvaluatorClauses(query, scan);
  return {{std::move(scan)}};
}

}  // namespace engine

std::string Format(const Explanation& explanation) {
  constexpr std::array<std::string_view, 3> kOutcomes = {"exact", "superset", "declined"};
  if (explanation.scans.empty()) return "The source has no objects, so nothing is read.\n";
  std::string text;
  for (const Explanation::Scan& scan : explanation.scans) {
    if (explanation.scans.size() > 1)
      text += fmt::format("{}Kind: {}\n", text.empty() ? "" : "\n", scan.kind);
    std::string sql = scan.sql;
    // The outermost clauses each start a line.
    int depth = 0;
    for (std::size_t at = 0; at < sql.size(); ++at) {
      depth += sql[at] == '(' ? 1 : sql[at] == ')' ? -1 : 0;
      for (const std::string_view word : {" FROM ", " WHERE ", " ORDER BY ", " LIMIT "}) {
        if (depth == 0 && sql.compare(at, word.size(), word) == 0)
          at = sql.insert(at, "\n ").find(word, at);
      }
    }
    text += fmt::format("SQL:\n  {}\n", sql);
    if (!scan.parameters.empty()) text += "Parameters:\n";
    for (std::size_t i = 0; i < scan.parameters.size(); ++i)
      text += fmt::format("  ?{} = {}\n", i + 1, scan.parameters[i]);
    text += "SQLite's plan:\n";
    for (const std::string& step : scan.sqlite_plan) text += fmt::format("  {}\n", step);
    if (!scan.parts.empty()) text += "Pushdown:\n";
    for (const Explanation::Part& part : scan.parts) {
      text +=
          fmt::format("  {:8}  {}  ({})\n", kOutcomes.at(static_cast<std::size_t>(part.outcome)),
                      part.text, part.reason);
    }
  }
  return text;
}

}  // namespace vaultq
