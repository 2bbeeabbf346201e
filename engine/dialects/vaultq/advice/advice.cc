#include "engine/dialects/vaultq/advice/advice.h"

#include "engine/dialects/vaultq/advice/habits.h"
#include "engine/dialects/vaultq/advice/rules.h"

namespace vaultq::engine::advice {
namespace {

void Check(const Expr& node, Review& review) {
  for (const auto rule :
       {CheckTagTest, CheckBareDate, CheckDateArithmetic, CheckDateComparison, CheckDeadline,
        CheckTotal, CheckFileField, CheckPageText, CheckListAsTruth}) {
    rule(node, review);
  }
  review.Enter(node);
  for (const Expr& operand : node.operands) Check(operand, review);
  review.Leave();
}

std::vector<Diagnostic> OnQuery(const syntax::Query& query, const Context& context) {
  std::vector<Diagnostic> warnings;
  Review review(&query, context, warnings);
  CheckTagSource(review);
  for (const syntax::Step& step : query.steps) {
    review.StartStep(step);
    for (const syntax::Term& term : step.terms) Check(term.expr, review);
  }
  return warnings;
}

std::vector<Diagnostic> OnExpression(const Expr& expr, const Context& context) {
  std::vector<Diagnostic> warnings;
  Review review(nullptr, context, warnings);
  Check(expr, review);
  return warnings;
}

}  // namespace

constinit const Advisor kAdvisor = {OnQuery, OnExpression, HintAtHabit};

}  // namespace vaultq::engine::advice
