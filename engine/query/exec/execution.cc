#include "engine/query/exec/execution.h"

#include <algorithm>

#include "engine/query/exec/explain.h"
#include "engine/query/exec/groups.h"

namespace vaultq::engine {

Execution::Execution(const BoundQuery& query, Reading& reading, Evaluator& evaluator,
                     const Row* outer, bool pushdown)
    : query_(query),
      reading_(reading),
      evaluator_(evaluator),
      scope_{.source = query.syntax->source.get(), .outer = outer, .in_query = true},
      pushdown_(pushdown),
      evaluate_(evaluator, scope_),
      window_(EvaluateWindow(*query.syntax, evaluate_)) {}

ScanPlans Execution::Plan(bool wants_count, bool explains) {
  ScanPlans plans;
  if (query_.phrase != nullptr) return plans;
  const std::vector<index::Kind>& kinds = reading_.catalog.KindsOf(query_.syntax->from);
  const ScanRequest request{query_,      pushdown_, kinds.size() == 1,
                            wants_count, explains,  window_.end()};
  for (const index::Kind kind : kinds)
    plans.push_back(PlanScan(request, {reading_, evaluator_, scope_, kind}));
  return plans;
}

// Everything up to and including `having`.
void Execution::Read(const ScanPlans& plans, const Sink& sink) {
  std::optional<Groups> groups;
  const Sink* next = &sink;
  const Sink to_groups = [&groups](const Item& item) {
    groups->Add(item);
    return true;
  };
  if (query_.is_grouped()) {
    groups.emplace(query_, evaluate_);
    next = &to_groups;
  }
  const Sink flattened = [this, next](Item item) {
    return !evaluate_.Passes(query_.flattened_conditions, *item.row) || (*next)(std::move(item));
  };
  const Sink to_flatten = [&](const Item& item) {
    return Flatten(query_.syntax->flatten, item, evaluate_, flattened);
  };
  if (!query_.syntax->flatten.empty()) next = &to_flatten;

  if (query_.phrase != nullptr) {
    ReadSearchHits(query_, reading_, evaluate_, *next);
  } else {
    ReadObjects(plans, evaluate_, *next);
  }
  if (groups) groups->Finish(sink);
}

void Execution::Emit(const ScanPlans& plans, bool sorts, const RowCallback& on_row) {
  const bool is_distinct = plans.size() == 1 && SelectsDistinctRows(query_, plans[0]->context.kind);
  Output output(query_, evaluate_, window_, is_distinct, on_row);
  const Sink to_output = [&output](const Item& item) { return output.Add(item); };
  if (!sorts) return Read(plans, to_output);
  Sorter sorter(query_, evaluate_, window_);
  Read(plans, [&sorter](Item item) {
    sorter.Add(std::move(item));
    return true;
  });
  sorter.Finish(to_output);
}

void Execution::Run(const RowCallback& on_row) {
  if (window_.limit == 0) return;
  const ScanPlans plans = Plan(/*wants_count=*/false, /*explains=*/false);
  const bool is_ordered = query_.order_by.empty() || (plans.size() == 1 && plans[0]->is_ordered);
  Emit(plans, !is_ordered, on_row);
}

// The order cannot change how many rows there are, so it is left out.
std::size_t Execution::Count() {
  if (window_.limit == 0) return 0;
  ScanPlans plans = Plan(/*wants_count=*/true, /*explains=*/false);
  const auto is_count = [](const auto& plan) { return plan->is_count; };
  std::size_t count = 0;
  if (plans.empty() || !std::ranges::all_of(plans, is_count)) {
    // One kind's conditions can be exact where another's are not.
    for (auto& plan : plans) {
      if (plan->is_count)
        plan = PlanScan({.query = query_, .pushdown = pushdown_, .is_only_scan = false},
                        plan->context);
    }
    Emit(plans, /*sorts=*/false, [&count](const ResultRow& /*row*/) { return ++count != 0; });
    return count;
  }
  for (const auto& plan : plans) {
    index::Statement statement = Prepare(reading_.database, plan->sql);
    if (statement.Step()) count += static_cast<std::size_t>(statement.Integer(0));
  }
  return std::min(count - std::min(count, window_.offset), window_.limit.value_or(count));
}

Explanation Execution::Explain() {
  if (query_.phrase != nullptr) {
    return ExplainSearch(query_, ToText(evaluate_(*query_.phrase, ValueRow(Map()))), reading_);
  }
  return ExplainScans(query_, Plan(/*wants_count=*/false, /*explains=*/true));
}

}  // namespace vaultq::engine
