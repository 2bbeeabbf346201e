#include "engine/query/exec/output.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/query/plan/context.h"
#include "parser/value/convert.h"
#include "parser/value/order.h"

namespace vaultq::engine {
namespace {

constexpr std::size_t kEntryBytes = 64;  // What a container spends on an entry, roughly.

Value Project(const BoundQuery& query, const Row& row, const RowEvaluator& evaluate) {
  Map selected;
  selected.reserve(query.select.size());
  MemoryBudget budget(evaluate.environment().limits);
  for (const syntax::Named& column : query.select) {
    Value value = evaluate(column.expr, row);
    budget.Spend(value.weight());
    selected.Set(column.name, std::move(value));
  }
  return selected;
}

// The columns are the same in every row, so their values identify it.
std::string IdentityOf(const Value& selected) {
  std::string identity;
  for (const auto& [name, value] : selected.map()) AppendSortKey(value, identity);
  return identity;
}

// A whole object is decoded only if the caller looks at it.
class LazyResultRow final : public ResultRow {
 public:
  LazyResultRow(const Item& item, std::optional<Value> selected)
      : item_(item), value_(std::move(selected)) {}

  const Value& value() const override {
    if (!value_) value_ = item_.row->ToValue();
    return *value_;
  }
  std::optional<Location> location() const override {
    return item_.origin ? std::optional(item_.origin->location()) : std::nullopt;
  }

 private:
  const Item& item_;
  mutable std::optional<Value> value_;
};

// What `order by` sees: the row, and for a name that it lacks, the selected column of that name.
class RowWithAliases final : public Row {
 public:
  RowWithAliases(const Row& row, const BoundQuery& query, const RowEvaluator& evaluate)
      : row_(row), query_(query), evaluate_(evaluate) {}

  std::optional<Value> Find(std::string_view name) const override {
    if (std::optional<Value> own = row_.Find(name)) return own;
    const syntax::Named* alias = query_.FindAlias(name);
    return alias != nullptr ? std::optional(evaluate_(alias->expr, row_)) : std::nullopt;
  }
  Value ToValue() const override { return row_.ToValue(); }
  RowPtr Follow(std::string_view name) const override { return row_.Follow(name); }

 private:
  const Row& row_;
  const BoundQuery& query_;
  const RowEvaluator& evaluate_;
};

std::optional<std::size_t> EvaluateCount(std::string_view clause,
                                         const std::optional<syntax::Expr>& expr,
                                         const syntax::Query& query, const RowEvaluator& evaluate) {
  if (!expr) return std::nullopt;
  const Value value = evaluate(*expr, ValueRow(Map()));
  if (value.is_null() && expr->kind != syntax::Expr::Kind::kAttribute) return std::nullopt;
  const double number = value.is_number() || value.is_text() ? ToNumber(value) : -1;
  if (number >= 0) return static_cast<std::size_t>(std::min(number, 0x1p53));
  throw Failure(syntax::LocatedIn(
      *query.source, expr->span,
      {.code = Code::kEvaluation,
       .message = fmt::format("'{}' needs a number from 0, not {}", clause,
                              value.is_number() ? ToText(value)
                              : value.is_null() ? "null"
                                                : "this " + std::string(TypeName(value.type())))}));
}

}  // namespace

Window EvaluateWindow(const syntax::Query& query, const RowEvaluator& evaluate) {
  return {EvaluateCount("offset", query.offset, query, evaluate).value_or(0),
          EvaluateCount("limit", query.limit, query, evaluate)};
}

Output::Output(const BoundQuery& query, const RowEvaluator& evaluate, const Window& window,
               bool is_distinct, const RowCallback& on_row)
    : query_(query),
      evaluate_(evaluate),
      window_(window),
      drops_duplicates_(!is_distinct),
      on_row_(on_row),
      budget_(evaluate.environment().limits) {}

bool Output::Add(const Item& item) {
  std::optional<Value> selected;
  if (!query_.select.empty()) selected = Project(query_, *item.row, evaluate_);
  if (selected && drops_duplicates_) {
    const auto [identity, is_new] = seen_.insert(IdentityOf(*selected));
    if (!is_new) return true;
    budget_.Spend(identity->size() + kEntryBytes);
  }
  if (++count_ <= window_.offset) return true;
  return on_row_(LazyResultRow(item, std::move(selected))) && count_ != window_.end();
}

Sorter::Sorter(const BoundQuery& query, const RowEvaluator& evaluate, const Window& window)
    : query_(query),
      evaluate_(evaluate),
      rows_wanted_(window.end()),
      budget_(evaluate.environment().limits) {}

std::string Sorter::KeyOf(const Row& row) const {
  const RowWithAliases with_aliases(row, query_, evaluate_);
  std::string key;
  for (const syntax::OrderKey& order : query_.order_by) {
    const std::size_t begin = key.size();
    AppendSortKey(evaluate_(order.expr, with_aliases), key);
    for (std::size_t i = begin; order.descending && i < key.size(); ++i)
      key[i] = static_cast<char>(~key[i]);
  }
  return key;
}

void Sorter::Add(Item item) {
  constexpr std::size_t kSlack = 64;
  std::string key = KeyOf(*item.row);
  if (cutoff_ && key >= *cutoff_) return;
  budget_.Spend(key.size() + 2 * kEntryBytes);
  items_.push_back({std::move(key), std::move(item)});
  if (rows_wanted_ && items_.size() > 2 * std::max(*rows_wanted_, kept_) + kSlack)
    DropHopeless(*rows_wanted_);
}

void Sorter::Sort() { std::ranges::stable_sort(items_, {}, &Keyed::key); }

// Keeps the items up to the one that completes `rows_wanted` different rows. One whose `select`
// fails is kept without being counted, since the error matters only if it is reached in the end.
void Sorter::DropHopeless(std::size_t rows_wanted) {
  Sort();
  std::unordered_set<std::string> seen;
  std::size_t rows = 0;
  kept_ = 0;
  budget_.Reset();
  while (kept_ < items_.size() && rows < rows_wanted) {
    const Keyed& keyed = items_[kept_++];
    budget_.Spend(keyed.key.size() + 2 * kEntryBytes);
    try {
      if (query_.select.empty() ||
          seen.insert(IdentityOf(Project(query_, *keyed.item.row, evaluate_))).second)
        ++rows;
    } catch (const Failure& failure) {
      if (!IsAboutValues(failure)) throw;
    }
  }
  items_.resize(kept_);
  if (rows == rows_wanted) cutoff_ = items_.back().key;
}

void Sorter::Finish(const Sink& sink) {
  Sort();
  for (Keyed& keyed : items_) {
    evaluate_.CheckCancelled();
    if (!sink(std::move(keyed.item))) return;
  }
}

}  // namespace vaultq::engine
