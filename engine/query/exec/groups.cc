#include "engine/query/exec/groups.h"

#include <algorithm>

#include "engine/query/bind/grouping.h"
#include "parser/diagnostics.h"
#include "parser/value/convert.h"
#include "parser/value/order.h"

namespace vaultq::engine {
namespace {

using Function = Aggregate::Function;

// A group's keys and aggregates. A key that is `page` or `target` still leads to that page.
class GroupRow final : public Row {
 public:
  GroupRow(const BoundQuery& query, Map keys, Map aggregates, RowPtr first)
      : query_(query),
        keys_(std::move(keys)),
        aggregates_(std::move(aggregates)),
        first_(std::move(first)) {}

  std::optional<Value> Find(std::string_view name) const override {
    const Value* found = keys_.Find(name);
    if (found == nullptr) found = aggregates_.Find(name);
    return found != nullptr ? std::optional(*found) : std::nullopt;
  }
  Value ToValue() const override { return keys_; }
  RowPtr Follow(std::string_view name) const override {
    for (const syntax::Named& key : query_.syntax->group_by) {
      if (key.name == name && key.expr.kind == syntax::Expr::Kind::kAttribute)
        return first_->Follow(key.expr.name);
    }
    return nullptr;
  }

 private:
  const BoundQuery& query_;
  Map keys_;
  Map aggregates_;
  RowPtr first_;
};

}  // namespace

Groups::Groups(const BoundQuery& query, const RowEvaluator& evaluate)
    : query_(query), evaluate_(evaluate), budget_(evaluate.environment().limits) {
  for (const syntax::Expr* use : query.must_be_variables) {
    if (evaluate.environment().variables.Find(use->name) == nullptr)
      throw Failure(NotAKey(*query.syntax, *use));
  }
}

void Groups::Add(const Item& item) {
  const std::vector<syntax::Named>& group_by = query_.syntax->group_by;
  std::string identity;
  keys_.clear();
  for (const syntax::Named& key : group_by)
    AppendSortKey(keys_.emplace_back(evaluate_(key.expr, *item.row)), identity);
  const auto [entry, is_new] = numbers_.try_emplace(std::move(identity), groups_.size());
  if (is_new) {
    budget_.Spend(sizeof(Group) + 2 * entry->first.size() +
                  query_.aggregates.size() * sizeof(Accumulator));
    Group& group = groups_.emplace_back(Group{.first = item.row});
    for (std::size_t i = 0; i < keys_.size(); ++i)
      group.keys.Set(group_by[i].name, std::move(keys_[i]));
    group.accumulators.resize(query_.aggregates.size());
  }
  Accumulator* accumulator = groups_[entry->second].accumulators.data();
  for (const Aggregate& aggregate : query_.aggregates) {
    Value value = aggregate.argument != nullptr ? evaluate_(*aggregate.argument, *item.row) : true;
    if (!value.is_null()) Accumulate(aggregate.function, std::move(value), *accumulator);
    ++accumulator;
  }
}

void Groups::Accumulate(Function function, Value value, Accumulator& accumulator) {
  const bool is_first = accumulator.count++ == 0;
  if (function == Function::kSum || function == Function::kAvg) {
    accumulator.sum += ToNumber(value);
  } else if (function == Function::kList) {
    budget_.Spend(value.weight());
    accumulator.items.push_back(std::move(value));
  } else if (function != Function::kCount) {
    const int order = SortKey(value).compare(SortKey(accumulator.extreme));
    if (is_first || (function == Function::kMin ? order < 0 : order > 0))
      accumulator.extreme = std::move(value);
  }
}

Value Groups::ResultOf(Function function, Accumulator& accumulator) {
  switch (function) {
    case Function::kCount:
      return accumulator.count;
    case Function::kSum:
      return accumulator.sum;
    case Function::kAvg:
      return accumulator.count == 0
                 ? Value()
                 : Value(accumulator.sum / static_cast<double>(accumulator.count));
    case Function::kList:
      return std::move(accumulator.items);
    default:
      return accumulator.extreme;
  }
}

void Groups::Finish(const Sink& sink) {
  std::vector<Condition> having;
  having.reserve(query_.having.size());
  for (const syntax::Expr& condition : query_.having) having.push_back({&condition});
  for (Group& group : groups_) {
    evaluate_.CheckCancelled();
    Map aggregates;
    Accumulator* accumulator = group.accumulators.data();
    for (const Aggregate& aggregate : query_.aggregates)
      aggregates.Set(aggregate.slot, ResultOf(aggregate.function, *accumulator++));
    const auto row = std::make_shared<GroupRow>(query_, std::move(group.keys),
                                                std::move(aggregates), std::move(group.first));
    if (evaluate_.Passes(having, *row) && !sink({row})) return;
  }
}

}  // namespace vaultq::engine
