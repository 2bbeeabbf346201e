#include "engine/query/steps/chain.h"

namespace vaultq::engine {
namespace {

using syntax::Step;

// What the steps `after` a sort let through at most.
std::optional<RowsWanted> WantedBy(std::span<const Step* const> after, const Windows& windows,
                                   const QueryRules& rules) {
  RowsWanted wanted;
  // A projection that can drop a row for failing might need any number of them.
  if (!after.empty() && after[0]->kind == Step::Kind::kProject &&
      rules.on_failure == OnFailure::kEndsQuery) {
    if (!rules.keeps_duplicates) wanted.distinct_by = after[0]->terms;
    after = after.subspan(1);
  }
  if (after.empty() || after[0]->kind != Step::Kind::kLimit) return std::nullopt;
  const std::optional<std::size_t> end = windows.at(after[0]).end();
  if (!end) return std::nullopt;
  wanted.rows = *end;
  return wanted;
}

}  // namespace

Chain::Chain(std::span<const Step* const> steps, const Windows& windows, bool is_distinct,
             RowEvaluator& evaluate, Sink sink)
    : evaluate_(evaluate), input_(std::move(sink)) {
  const QueryRules& rules = evaluate.query().rules();
  for (std::size_t i = steps.size(); i-- > 0;) {
    const Step& step = *steps[i];
    switch (step.kind) {
      case Step::Kind::kFilter:
        Prepend(MakeFilter(step, evaluate, input_));
        break;
      case Step::Kind::kFlatten:
        for (auto term = step.terms.rbegin(); term != step.terms.rend(); ++term)
          Prepend(MakeFlatten(*term, evaluate, input_));
        break;
      case Step::Kind::kGroup:
        Prepend(MakeGroup(step, evaluate, input_));
        break;
      case Step::Kind::kSort:
        Prepend(MakeSort(step, WantedBy(steps.subspan(i + 1), windows, rules), evaluate, input_));
        break;
      case Step::Kind::kProject:
        Prepend(MakeProject(step, !is_distinct && !rules.keeps_duplicates, evaluate, input_));
        break;
      case Step::Kind::kLimit:
        Prepend(MakeLimit(windows.at(&step), evaluate, input_));
        break;
    }
  }
}

// Each stage calls the next, so their number bounds the stack.
void Chain::Prepend(StagePtr stage) {
  constexpr std::size_t kStagesPerLevel = 2;
  const std::size_t most = evaluate_.environment().limits.syntax_depth;
  if (stages_.size() / kStagesPerLevel > most)
    throw Failure(LimitPassed("the number of steps", "syntax_depth", most));
  input_ = [first = stage.get()](RowPtr row) { return first->Add(std::move(row)); };
  stages_.push_back(std::move(stage));
}

void Chain::Finish() {
  for (auto stage = stages_.rbegin(); stage != stages_.rend(); ++stage) (*stage)->Finish();
  evaluate_.ReportDropped();
}

}  // namespace vaultq::engine
