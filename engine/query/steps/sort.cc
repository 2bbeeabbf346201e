// A stable sort by byte keys. With a limit it keeps only the rows that can still be among the top.
#include <algorithm>
#include <unordered_set>
#include <vector>

#include "engine/query/steps/stage.h"

namespace vaultq::engine {
namespace {

using syntax::Step;
using syntax::Term;

// What a key sees: the row, and for a name that it lacks, the selected column of that name.
class RowWithAliases final : public Row {
 public:
  RowWithAliases(const Row& row, const RowEvaluator& evaluate) : row_(row), evaluate_(evaluate) {}

  std::optional<Value> Find(std::string_view name) const override {
    if (std::optional<Value> own = row_.Find(name)) return own;
    const Term* alias = evaluate_.query().FindAlias(name);
    return alias != nullptr ? std::optional(evaluate_(alias->expr, row_)) : std::nullopt;
  }
  Value ToValue() const override { return row_.ToValue(); }
  RowPtr Follow(std::string_view name) const override { return row_.Follow(name); }

 private:
  const Row& row_;
  const RowEvaluator& evaluate_;
};

class Sort final : public Stage {
 public:
  Sort(const Step& step, std::optional<RowsWanted> wanted, RowEvaluator& evaluate, Sink next)
      : Stage(evaluate, std::move(next)),
        keys_(step.terms),
        rules_(evaluate.query().rules()),
        wanted_(rules_.before_sort ? std::nullopt : wanted),
        budget_(evaluate.environment().limits) {}

  bool Add(RowPtr row) override {
    constexpr std::size_t kSlack = 64;
    std::string key;
    const auto evaluate_keys = [&] {
      if (rules_.before_sort) return KeepValues(*row);
      key = rules_.sorts_by_aliases ? KeyOf(RowWithAliases(*row, evaluate_)) : KeyOf(*row);
    };
    if (!Attempt(evaluate_keys) || (cutoff_ && key >= *cutoff_)) return true;
    budget_.Spend(key.size() + 2 * MemoryBudget::kEntryBytes);
    rows_.push_back({std::move(key), std::move(row)});
    if (wanted_ && rows_.size() > 2 * std::max(wanted_->rows, kept_) + kSlack)
      DropHopeless(*wanted_);
    return true;
  }

 private:
  struct Keyed {
    std::string key;
    RowPtr row;
  };

  std::string KeyOf(const Row& row) const {
    std::string key;
    for (const Term& term : keys_)
      evaluate_.AppendSortKey(evaluate_(term.expr, row), term.descending, key);
    return key;
  }

  void KeepValues(const Row& row) {
    List values;
    for (const Term& term : keys_)
      budget_.Spend(values.emplace_back(evaluate_(term.expr, row)).weight());
    columns_.resize(keys_.size());
    for (std::size_t i = 0; i < values.size(); ++i) columns_[i].push_back(std::move(values[i]));
  }

  void MakeKeysOfColumns() {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      rules_.before_sort(columns_[i], evaluate_.context());
      for (std::size_t row = 0; row < rows_.size(); ++row)
        evaluate_.AppendSortKey(columns_[i][row], keys_[i].descending, rows_[row].key);
    }
  }

  void SortRows() { std::ranges::stable_sort(rows_, {}, &Keyed::key); }

  // Keeps the rows up to the one that completes so many different ones. One whose projection fails
  // is kept without being counted, since the error matters only if it is reached in the end.
  void DropHopeless(const RowsWanted& wanted) {
    SortRows();
    std::unordered_set<std::string> seen;
    std::size_t different = 0;
    kept_ = 0;
    budget_.Reset();
    while (kept_ < rows_.size() && different < wanted.rows) {
      const Keyed& keyed = rows_[kept_++];
      budget_.Spend(keyed.key.size() + 2 * MemoryBudget::kEntryBytes);
      try {
        if (wanted.distinct_by.empty() ||
            seen.insert(IdentityOf(Project(wanted.distinct_by, *keyed.row, evaluate_))).second)
          ++different;
      } catch (const Failure& failure) {
        if (!IsAboutValues(failure)) throw;
      }
    }
    rows_.resize(kept_);
    if (different == wanted.rows) cutoff_ = rows_.empty() ? "" : rows_.back().key;
  }

  void Flush() override {
    MakeKeysOfColumns();
    SortRows();
    for (Keyed& keyed : rows_) {
      evaluate_.CheckCancelled();
      if (!next_(std::move(keyed.row))) return;
    }
  }

  const std::span<const Term> keys_;
  const QueryRules& rules_;
  const std::optional<RowsWanted> wanted_;
  MemoryBudget budget_;
  std::vector<Keyed> rows_;
  std::vector<List> columns_;          // Each key's values, for QueryRules::before_sort.
  std::size_t kept_ = 0;               // By the last DropHopeless.
  std::optional<std::string> cutoff_;  // A row with this key or a later one comes too late.
};

}  // namespace

StagePtr MakeSort(const Step& step, std::optional<RowsWanted> wanted, RowEvaluator& evaluate,
                  Sink next) {
  return std::make_unique<Sort>(step, wanted, evaluate, std::move(next));
}

}  // namespace vaultq::engine
