#include "engine/query/exec/unknown_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/query/exec/sources.h"

namespace vaultq::engine {
namespace {

using index::Kind;

constexpr std::size_t kMostWarnings = 10;

Diagnostic Unknown(const syntax::Query& query, Span span, std::string message,
                   std::string_view name, const std::vector<std::string>& known) {
  Diagnostic warning{
      .code = Code::kUnknownName, .severity = Severity::kWarning, .message = std::move(message)};
  const std::vector<std::string_view> candidates(known.begin(), known.end());
  if (const auto nearest = NearestName(name, candidates))
    warning.hint = fmt::format("did you mean '{}'?", *nearest);
  return syntax::LocatedIn(*query.source, span, std::move(warning));
}

Diagnostic UnknownSource(const syntax::Query& query, Catalog& catalog) {
  std::vector<std::string> known = {std::string(kFullTextSource)};
  for (SourceInfo& source : catalog.Sources()) known.push_back(std::move(source.name));
  return Unknown(query, query.from_span,
                 fmt::format("'{}' is not a kind, and nothing has that tag", query.from),
                 query.from, known);
}

// The kinds at hand come first: they are the likeliest to have the name, or the one that was meant.
std::vector<Kind> AllKindsAfter(std::vector<Kind> kinds) {
  for (const index::KindTable& table : index::KindTables()) kinds.push_back(table.kind);
  return kinds;
}

}  // namespace

std::vector<Diagnostic> FindUnknownNames(const BoundQuery& query, const Map& variables,
                                         Catalog& catalog) {
  const syntax::Query& syntax = *query.syntax;
  const bool is_search = query.phrase != nullptr;
  const std::vector<Kind> source_kinds =
      is_search ? std::vector{Kind::kPage} : catalog.KindsOf(syntax.from);
  if (source_kinds.empty()) return {UnknownSource(syntax, catalog)};

  std::vector<Diagnostic> warnings;
  std::set<std::string_view> seen;
  const auto check = [&](const syntax::Expr& use, const std::vector<Kind>& kinds) {
    if (warnings.size() == kMostWarnings || !seen.insert(use.name).second) return;
    if ((is_search && IsSearchHitAttribute(use.name)) ||
        (use.or_variable && variables.Find(use.name) != nullptr))
      return;
    if (std::ranges::any_of(kinds, [&](Kind kind) { return catalog.Has(kind, use.name); })) return;
    std::vector<std::string> known;
    for (const Kind kind : kinds)
      std::ranges::move(catalog.AttributeNames(kind), std::back_inserter(known));
    warnings.push_back(Unknown(syntax, use.focus.size() > 0 ? use.focus : use.span,
                               fmt::format("nothing in the vault has the attribute '{}'", use.name),
                               use.name, known));
  };
  const std::vector<Kind> kinds = AllKindsAfter(source_kinds);
  for (const syntax::Expr* use : query.attributes) check(*use, kinds);
  for (const syntax::Expr* use : query.page_attributes) {
    // On other kinds, `target` is whatever a note has made it.
    if (use->operands[0].name == "page" || source_kinds[0] == Kind::kLink)
      check(*use, AllKindsAfter({Kind::kPage}));
  }
  return warnings;
}

}  // namespace vaultq::engine
