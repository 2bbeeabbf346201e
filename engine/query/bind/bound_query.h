// A query checked and taken apart for running. Binding reads no vault, so it is done once.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/language/library.h"
#include "engine/query/rules.h"
#include "parser/syntax/tree.h"

namespace vaultq::engine {

inline constexpr std::string_view kFullTextSource = "full-text";

struct Aggregate {
  enum class Function { kCount, kSum, kAvg, kMin, kMax, kList };

  Function function = Function::kCount;
  const syntax::Expr* argument = nullptr;  // Null for count().
  std::string slot;                        // The attribute that holds it in a group's row.
};

struct BoundQuery {
  std::shared_ptr<const syntax::Query> syntax;
  const Meaning* meaning = nullptr;

  // The query's, made ready to run. A filter has a term for each part that `and` joins, and those
  // that need no flatten come before it. After a group with aggregates, terms are rewritten to read
  // the keys and aggregates of its row.
  std::vector<syntax::Step> steps;
  const syntax::Expr* phrase = nullptr;  // What the full-text source looks for.
  std::vector<Aggregate> aggregates;
  // Names after that group that are no key, and so are an error unless a variable has that name.
  std::vector<const syntax::Expr*> must_be_variables;

  // The attributes that it reads from objects, and from their pages as `page.X` or `target.X`.
  std::vector<const syntax::Expr*> attributes;
  std::vector<const syntax::Expr*> page_attributes;

  // If set, its rows depend on nothing but the values of these paths from @outer.
  std::optional<std::vector<const syntax::Expr*>> outer_paths;
  std::unordered_map<const syntax::Query*, std::shared_ptr<const BoundQuery>> embedded;

  const QueryRules& rules() const { return RulesOf(*meaning); }
  const syntax::Step* Find(syntax::Step::Kind kind) const;  // The first such step, or null.
  std::span<const syntax::Term> TermsOf(syntax::Step::Kind kind) const;
  Layout layout() const;  // With the columns of its projection, if it names no others.
  // Those of the first step, if that is a filter.
  std::span<const syntax::Term> conditions() const;
  // The entry of `select` that gives the name to something else than that attribute, if any.
  const syntax::Term* FindAlias(std::string_view name) const;
};

// These throw for misuse, also in embedded queries.
std::shared_ptr<const BoundQuery> Bind(std::shared_ptr<const syntax::Query> query,
                                       const FunctionLibrary& functions);
void CheckQueriesIn(const syntax::Expr& expr, const FunctionLibrary& functions);
// Parses, checks and binds.
std::shared_ptr<const BoundQuery> PrepareQuery(std::string_view text, const ParseOptions& options,
                                               const FunctionLibrary& functions);

// Whether `expr` is `page.X` or `target.X`.
bool IsFollowed(const syntax::Expr& expr);

}  // namespace vaultq::engine
