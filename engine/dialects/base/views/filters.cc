#include "engine/dialects/base/views/filters.h"

#include <fmt/core.h>

#include <algorithm>

#include "parser/diagnostics.h"
#include "parser/syntax/builder.h"

namespace vaultq::engine::base {
namespace {

using syntax::Expr;

Expr Around(Expr::Kind kind, Node node, std::vector<Expr> operands, const Document& document) {
  Expr expr{.kind = kind, .span = node.span(), .operands = std::move(operands)};
  for (const Expr& operand : expr.operands) expr.depth = std::max(expr.depth, operand.depth + 1);
  const std::size_t most = document.limits().syntax_depth;
  if (expr.depth > most) document.Fail(node, LimitPassed("the nesting", "syntax_depth", most));
  return expr;
}

Expr Lower(Node filter, Document& document) {
  if (filter.is_scalar()) return document.Formula(filter);
  const auto [word, list] = filter.entries().front();
  std::vector<Expr> parts;
  for (const Node item : list.items()) parts.push_back(Lower(item, document));
  if (parts.empty()) return {.span = filter.span(), .value = word != "or"};

  const Expr::Kind kind = parts.size() == 1 ? Expr::Kind::kIsTrue
                          : word == "and"   ? Expr::Kind::kAnd
                                            : Expr::Kind::kOr;
  Expr joined = Around(kind, filter, std::move(parts), document);
  if (word != "not") return joined;
  return Around(Expr::Kind::kNot, filter, syntax::Operands(std::move(joined)), document);
}

}  // namespace

void CheckFilters(Node filters, const Document& document) {
  if (filters.is_scalar()) return;
  const auto entries = filters.entries();
  const bool has_one_word =
      entries.size() == 1 &&
      (entries[0].first == "and" || entries[0].first == "or" || entries[0].first == "not");
  if (!has_one_word) {
    document.Fail(filters,
                  "a filter is a formula, or a map with exactly one of 'and', 'or' and 'not'",
                  filters.value().is_list() ? "put 'and:' before this list"
                  : entries.size() == 1     ? "a formula that holds ': ' needs quotes"
                                            : "");
  }
  const auto& [word, list] = entries[0];
  if (!list.value().is_list())
    document.Fail(list, fmt::format("'{}' needs a list of filters", word));
  for (const Node item : list.items()) CheckFilters(item, document);
}

void AppendFilters(Node filters, Document& document, std::vector<syntax::Term>& tests) {
  if (filters.is_null()) return;
  if (filters["and"].is_null()) return tests.push_back({Lower(filters, document)});
  for (const Node item : filters["and"].items()) tests.push_back({Lower(item, document)});
}

}  // namespace vaultq::engine::base
