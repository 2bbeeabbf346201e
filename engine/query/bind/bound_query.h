// A query checked and taken apart for running. Binding reads no vault, so it is done once.
#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/language/library.h"
#include "parser/syntax/tree.h"

namespace vaultq::engine {

inline constexpr std::string_view kFullTextSource = "full-text";

// One of the parts that `and` joins in a `where`.
struct Condition {
  const syntax::Expr* expr = nullptr;
  syntax::Truth truth = syntax::Truth::kPlain;
};

struct Aggregate {
  enum class Function { kCount, kSum, kAvg, kMin, kMax, kList };

  Function function = Function::kCount;
  const syntax::Expr* argument = nullptr;  // Null for count().
  std::string slot;                        // The attribute that holds it in a group's row.
};

struct BoundQuery {
  std::shared_ptr<const syntax::Query> syntax;

  std::vector<Condition> conditions;            // On the source's objects.
  std::vector<Condition> flattened_conditions;  // Those that need `flatten` done first.
  const syntax::Expr* phrase = nullptr;         // What the full-text source looks for.

  // With `group by`, these three are rewritten to read the keys and aggregates of a group's row.
  std::vector<syntax::Expr> having;
  std::vector<syntax::OrderKey> order_by;
  std::vector<syntax::Named> select;
  std::vector<Aggregate> aggregates;
  // Names in those clauses that are no key, and so are an error unless a variable has that name.
  std::vector<const syntax::Expr*> must_be_variables;

  // The attributes that it reads from objects, and from their pages as `page.X` or `target.X`.
  std::vector<const syntax::Expr*> attributes;
  std::vector<const syntax::Expr*> page_attributes;

  bool is_repeatable = false;  // It has the same rows whatever @outer is.
  std::unordered_map<const syntax::Query*, std::shared_ptr<const BoundQuery>> embedded;

  bool is_grouped() const { return !syntax->group_by.empty(); }
  // The entry of `select` that gives the name to something else than that attribute, if any.
  const syntax::Named* FindAlias(std::string_view name) const;
};

// These throw for misuse, also in embedded queries.
std::shared_ptr<const BoundQuery> Bind(std::shared_ptr<const syntax::Query> query,
                                       const FunctionLibrary& functions);
void CheckQueriesIn(const syntax::Expr& expr, const FunctionLibrary& functions);

// Whether `expr` is `page.X` or `target.X`.
bool IsFollowed(const syntax::Expr& expr);

}  // namespace vaultq::engine
