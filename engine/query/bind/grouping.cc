#include "engine/query/bind/grouping.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "parser/diagnostics.h"

namespace vaultq::engine {
namespace {

using syntax::Expr;
using syntax::Named;

constexpr std::array<std::string_view, 6> kAggregateNames = {"count", "sum", "avg",
                                                             "min",   "max", "list"};

Expr AttributeNamed(std::string name, Span span) {
  return {.kind = Expr::Kind::kAttribute, .span = span, .name = std::move(name)};
}

bool HoldsAggregate(const Expr& expr) {
  return syntax::IsAggregate(expr) || std::ranges::any_of(expr.operands, HoldsAggregate);
}

class GroupRewriter {
 public:
  GroupRewriter(BoundQuery& bound, const FunctionLibrary& functions)
      : bound_(bound), query_(*bound.syntax), functions_(functions) {
    for (const Named& key : query_.group_by) key_dumps_.push_back(syntax::Dump(key.expr));
  }

  // A slot's name starts with a byte that no UTF-8 has, so no query can name it.
  Expr AddAggregate(Aggregate::Function function, const Expr* argument, Span span) {
    const std::string slot = "\xFF" + std::to_string(bound_.aggregates.size());
    bound_.aggregates.push_back({function, argument, slot});
    return AttributeNamed(slot, span);
  }

  Expr Rewrite(const Expr& expr) {
    // In count(list(x)), only the inner call is an aggregate.
    if (syntax::IsAggregate(expr) && std::ranges::none_of(expr.operands, HoldsAggregate)) {
      const auto* name = std::ranges::find(kAggregateNames, syntax::BaseName(expr.name));
      return AddAggregate(static_cast<Aggregate::Function>(name - kAggregateNames.begin()),
                          expr.operands.empty() ? nullptr : expr.operands.data(), expr.span);
    }
    if (const Named* key = FindKey(expr)) return AttributeNamed(key->name, expr.span);
    if (expr.kind == Expr::Kind::kAttribute) return RewriteName(expr);
    const std::string_view called =
        expr.kind == Expr::Kind::kCall ? syntax::BaseName(expr.name) : "";
    if (expr.kind == Expr::Kind::kCurrent || called == "hasTag" || called == "search") {
      throw Failure(NotAKey(query_, expr));
    }
    Expr rewritten = expr;
    for (std::size_t i = 0; i < expr.operands.size(); ++i)
      rewritten.operands[i] = Rewrite(expr.operands[i]);
    return rewritten;
  }

 private:
  const Named* FindKey(const Expr& expr) const {
    for (std::size_t i = 0; i < key_dumps_.size(); ++i) {
      const Named& key = query_.group_by[i];
      if (expr.kind == Expr::Kind::kAttribute && expr.name == key.name) return &key;
      if (expr.kind == key.expr.kind && expr.depth == key.expr.depth &&
          syntax::Dump(expr) == key_dumps_[i])
        return &key;
    }
    return nullptr;
  }

  Expr RewriteName(const Expr& use) {
    // While `select` is being rewritten, `bound_` has none, so its names cannot refer to each
    // other.
    const auto column = std::ranges::find(bound_.select, use.name, &Named::name);
    if (column != bound_.select.end()) return column->expr;
    if (use.or_variable) {
      bound_.must_be_variables.push_back(&use);
    } else if (!functions_.IsCalledBare(use.name)) {
      throw Failure(NotAKey(query_, use));
    }
    return use;
  }

  BoundQuery& bound_;
  const syntax::Query& query_;
  const FunctionLibrary& functions_;
  std::vector<std::string> key_dumps_;
};

}  // namespace

Diagnostic NotAKey(const syntax::Query& query, const Expr& use) {
  const std::string_view text = use.span.In(query.source->text);
  return syntax::LocatedIn(
      *query.source, use.span,
      {.code = Code::kMisuse,
       .message = fmt::format("'{}' is not a key of the group, so it has no single value", text),
       .hint = text == "count"
                   ? "write count()"
                   : fmt::format("add it to 'group by', or write list({0}) or max({0})", text)});
}

void BindOutput(BoundQuery& bound, const FunctionLibrary& functions) {
  const syntax::Query& query = *bound.syntax;
  if (!bound.is_grouped()) {
    if (!query.having.empty()) {
      throw Failure(syntax::LocatedIn(*query.source, query.having[0].span,
                                      {.code = Code::kMisuse,
                                       .message = "'having' filters groups, but there are none",
                                       .hint = "write 'where' instead, or add 'group by'"}));
    }
    bound.order_by = query.order_by;
    bound.select = query.select;
    return;
  }

  GroupRewriter rewriter(bound, functions);
  std::vector<Named> select;
  select.reserve(query.select.size());
  for (const Named& column : query.select)
    select.push_back({rewriter.Rewrite(column.expr), column.name});
  if (select.empty()) {
    for (const Named& key : query.group_by)
      select.push_back({AttributeNamed(key.name, key.expr.span), key.name});
    const bool is_taken = std::ranges::find(select, "count", &Named::name) != select.end();
    select.push_back({rewriter.AddAggregate(Aggregate::Function::kCount, nullptr, query.from_span),
                      is_taken ? "count()" : "count"});
  }
  bound.select = std::move(select);
  for (const Expr& condition : query.having) bound.having.push_back(rewriter.Rewrite(condition));
  for (const syntax::OrderKey& key : query.order_by) {
    bound.order_by.push_back({rewriter.Rewrite(key.expr), key.descending});
  }
}

}  // namespace vaultq::engine
