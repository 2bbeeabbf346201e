#include "engine/query/exec/rows.h"

#include "engine/language/operators.h"
#include "engine/query/plan/context.h"

namespace vaultq::engine {
namespace {

// A row with one more attribute.
class FlattenedRow final : public Row {
 public:
  FlattenedRow(RowPtr base, std::string_view name, Value value)
      : base_(std::move(base)), name_(name), value_(std::move(value)) {}

  std::optional<Value> Find(std::string_view name) const override {
    return name == name_ ? value_ : base_->Find(name);
  }
  Value ToValue() const override {
    Map map = base_->ToValue().map();
    map.Set(name_, value_);
    return map;
  }
  RowPtr Follow(std::string_view name) const override {
    return name == name_ ? nullptr : base_->Follow(name);
  }

 private:
  RowPtr base_;
  std::string_view name_;
  Value value_;
};

}  // namespace

bool RowEvaluator::Passes(std::span<const Condition> conditions, const Row& row) const {
  std::exception_ptr first_failure;
  for (const Condition& condition : conditions) {
    try {
      if (!IsTrue((*this)(*condition.expr, row), condition.truth)) return false;
    } catch (const Failure& failure) {
      if (!IsAboutValues(failure)) throw;
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
  return true;
}

void MemoryBudget::Spend(std::size_t bytes) {
  spent_ += bytes;
  if (spent_ > most_) throw Failure(LimitPassed("the query's result", "value_bytes", most_));
}

bool Flatten(std::span<const syntax::Named> clauses, const Item& item, const RowEvaluator& evaluate,
             const Sink& sink) {
  if (clauses.empty()) return sink(item);
  const Value value = evaluate(clauses[0].expr, *item.row);
  const std::span<const Value> values = value.is_list()
                                            ? std::span<const Value>(value.list())
                                            : std::span(&value, value.is_null() ? 0 : 1);
  for (const Value& one : values) {
    evaluate.CheckCancelled();
    const Item flattened{std::make_shared<FlattenedRow>(item.row, clauses[0].name, one),
                         item.origin};
    if (!Flatten(clauses.subspan(1), flattened, evaluate, sink)) return false;
  }
  return true;
}

}  // namespace vaultq::engine
