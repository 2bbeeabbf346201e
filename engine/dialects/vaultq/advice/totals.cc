// Sums and their like: of text, and of one row where all rows were meant.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/dialects/vaultq/advice/rules.h"
#include "index/query/bounds.h"
#include "index/query/probes.h"
#include "parser/value/convert.h"

namespace vaultq::engine::advice {
namespace {

using Kind = Expr::Kind;
using StepKind = syntax::Step::Kind;

bool IsArithmetic(const Expr& node) {
  return node.kind == Kind::kNegate ||
         (node.kind == Kind::kBinary && node.op < syntax::BinaryOp::kJoin);
}

// `summed` is of the query that `rows` reviews.
void CheckTexts(const Expr& call, const Expr& summed, const Review& rows) {
  constexpr int kMostTexts = 5000;  // Table cells are all texts.
  if (IsArithmetic(summed)) {
    for (const Expr& operand : summed.operands) CheckTexts(call, operand, rows);
    return;
  }
  const std::optional<Field> field = rows.FieldOf(summed);
  if (!field) return;
  Witness witness(rows, *field, [](const Expr& /*node*/) { return false; });
  for (const FieldKey& key : rows.KeysOf(*field)) {
    if (!key.has_texts) continue;
    int left = kMostTexts;
    index::VisitTexts(rows.reading().database, key.id, "", index::kAfterTexts,
                      [&](std::string_view text, index::Id id) {
                        return --left > 0 &&
                               (!std::isnan(ToNumber(text)) || witness.Offer(key.kind, id));
                      });
  }
  if (!witness.object()) return;
  const std::string_view name = rows.TextOf(summed);
  std::string hint = "write a number in " + witness.place();
  if (std::ranges::any_of(rows.KeysOf(*field), &FieldKey::has_numbers))
    hint += fmt::format(", or add: where isNumber({})", name);
  rows.Warn(call.span,
            fmt::format("{} has {} {}, which is no number and spoils the {}", witness.place(), name,
                        Quoted(ToText(field->Of(*witness.object()))),
                        call.name == "sum" ? "sum" : "mean"),
            std::move(hint));
}

// sum({query}.name)
void CheckTextsOfQuery(const Expr& call, const Expr& member, const Review& review) {
  const syntax::Query& query = *member.operands[0].query;
  if (query.Find(StepKind::kGroup) || query.Find(StepKind::kFlatten) ||
      query.Find(StepKind::kLimit))
    return;
  const Span name = {member.span.end - member.name.size(), member.span.end};
  const syntax::Step* select = query.Find(StepKind::kProject);
  if (select == nullptr) {
    return CheckTexts(call, {.kind = Kind::kAttribute, .span = name, .name = member.name},
                      review.Of(query));
  }
  const auto column = std::ranges::find(select->terms, member.name, &syntax::Term::name);
  if (column != select->terms.end()) CheckTexts(call, column->expr, review.Of(query));
}

bool IsNeverList(const Expr& node, const Review& review) {
  if (IsArithmetic(node)) return true;
  const std::optional<Field> field = review.FieldOf(node);
  if (!field) return false;
  if (review.IsBuiltIn(*field)) {
    constexpr std::string_view kSingle[] = {"size",  "pos",          "line",   "level",
                                            "count", "lastModified", "created"};
    return std::ranges::count(kSingle, field->names[0]) > 0;
  }
  const std::vector<FieldKey> keys = review.KeysOf(*field);
  return !keys.empty() && std::ranges::none_of(keys, &FieldKey::has_others);
}

void WarnOfOneRow(const Expr& call, const Review& review) {
  const Expr& argument = call.operands[0];
  std::string rows = review.query()->from;
  for (const Expr* condition : review.conditions()) {
    rows += fmt::format(" where {}", review.TextOf(*condition));
  }
  review.Warn(call.span,
              fmt::format("without 'group by', {} is of each row by itself", review.TextOf(call)),
              argument.kind == Kind::kAttribute
                  ? fmt::format("for all rows, evaluate {}({{{}}}.{})", call.name, rows,
                                review.TextOf(argument))
                  : "for all rows, add: group by true");
}

}  // namespace

void CheckTotal(const Expr& node, Review& review) {
  if (node.kind != Kind::kCall || node.operands.size() != 1) return;
  const bool adds = node.name == "sum" || node.name == "avg";
  if (!adds && node.name != "min" && node.name != "max") return;
  const Expr& argument = node.operands[0];
  if (argument.kind == Kind::kMember && argument.operands[0].kind == Kind::kQuery) {
    if (adds) CheckTextsOfQuery(node, argument, review);
  } else if (review.is_grouped()) {
    if (adds) CheckTexts(node, argument, review);
  } else if (review.step() && review.step()->kind == StepKind::kProject &&
             IsNeverList(argument, review)) {
    WarnOfOneRow(node, review);
  }
}

}  // namespace vaultq::engine::advice
