#include "engine/query/steps/row_evaluator.h"

#include <fmt/core.h>

#include <exception>

#include "parser/value/order.h"

namespace vaultq::engine {

bool RowEvaluator::Passes(std::span<const syntax::Expr* const> conditions, const Row& row) const {
  std::exception_ptr first_failure;
  for (const syntax::Expr* condition : conditions) {
    try {
      if (!query_.meaning->is_true((*this)(*condition, row))) return false;
    } catch (const Failure& failure) {
      if (!IsAboutValues(failure)) throw;
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
  return true;
}

void RowEvaluator::AppendSortKey(const Value& value, bool descending, std::string& key) const {
  if (const auto own = query_.meaning->sort_key) return own(value, descending, context(), key);
  const std::size_t begin = key.size();
  vaultq::AppendSortKey(value, key);
  for (std::size_t i = begin; descending && i < key.size(); ++i)
    key[i] = static_cast<char>(~key[i]);
}

void RowEvaluator::Warn(Diagnostic warning) const {
  warning.severity = Severity::kWarning;
  if (environment().warn) environment().warn(std::move(warning));
}

void RowEvaluator::Drop(const Failure& failure) {
  const Diagnostic& reason = failure.diagnostic();
  if (query_.rules().on_failure == OnFailure::kDropsRow) {
    if (places_warned_of_.emplace(reason.line, reason.column).second) Warn(reason);
  } else if (dropped_++ == 0) {
    first_reason_ = reason;
  }
}

void RowEvaluator::ReportDropped() {
  if (!first_reason_) return;
  Diagnostic warning = *std::move(first_reason_);
  first_reason_.reset();
  warning.message =
      dropped_ == 1 ? "1 row was dropped: " + warning.message
                    : fmt::format("{} rows were dropped; the first: {}", dropped_, warning.message);
  dropped_ = 0;
  Warn(std::move(warning));
}

void MemoryBudget::Spend(std::size_t bytes) {
  spent_ += bytes;
  if (spent_ > most_) throw Failure(LimitPassed("the query's result", "value_bytes", most_));
}

}  // namespace vaultq::engine
