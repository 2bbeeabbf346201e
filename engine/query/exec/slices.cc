#include "engine/query/exec/slices.h"

#include <chrono>

#include "index/platform/pipeline.h"

namespace vaultq::engine {
namespace {

// Threads and their connections take a while to start, so a briefer scan stays alone.
constexpr std::chrono::milliseconds kWorthSharing(6);
// Of one slice, to bound the memory of those that are read ahead.
constexpr std::size_t kMostRecords = 16384;

// Hands `take` each object of `ids` that passes. False if it wants no more.
template <typename Take>
bool ForEachObject(const ScanPlan& plan, index::ObjectScan scan, index::IdRange ids,
                   const RowEvaluator& evaluate, Take take) {
  scan.Require(ids);
  const index::Sql sql = scan.Records();
  const PlanContext& context = plan.context;
  for (index::Statement row = index::Prepare(context.reading.database, sql); row.Step();) {
    evaluate.CheckCancelled();
    auto object = std::make_shared<Object>(context.reading.objects, context.kind,
                                           index::ReadRecord(context.kind, row));
    if (evaluate.Passes(plan.residual, *object) && !take(std::move(object))) return false;
  }
  return true;
}

}  // namespace

std::optional<Slice> ReadSlice(const ScanPlan& plan, index::IdRange ids, bool decodes,
                               const RowEvaluator& evaluate) {
  Slice slice;
  const auto keep = [&](const std::shared_ptr<Object>& object) {
    Value whole = decodes ? object->ToValue() : Value();
    slice.emplace_back(object->TakeRecord(), std::move(whole));
    return slice.size() < kMostRecords;
  };
  if (!ForEachObject(plan, plan.whole_table.value(), ids, evaluate, keep)) return std::nullopt;
  return slice;
}

void ReadInSlices(const ScanPlan& plan, bool decodes, Colleagues& colleagues, Share share,
                  const RowEvaluator& evaluate, const Sink& sink) {
  const PlanContext& context = plan.context;
  const auto [threads, count] = share;
  const std::vector<index::IdRange> ranges = index::SplitIds(context.reading.database, count);
  const auto read_alone = [&](index::IdRange ids) {
    return ForEachObject(plan, plan.whole_table.value(), ids, evaluate, std::cref(sink));
  };

  std::span<const index::IdRange> rest = ranges;
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  const auto rest_is_brief = [&] {
    const auto done = std::ssize(ranges) - std::ssize(rest);
    return done < 2 || (Clock::now() - start) * std::ssize(rest) / done < kWorthSharing;
  };
  for (; !rest.empty() && rest_is_brief(); rest = rest.subspan(1)) {
    if (!read_alone(rest[0])) return;
  }

  index::Pipeline<std::optional<Slice>> pipeline(
      rest.size(), threads, [&](std::size_t i) { return colleagues.Read(rest[i], decodes); });
  for (const index::IdRange ids : rest) {
    std::optional<Slice> slice = pipeline.Next();
    if (!slice || !colleagues.AreInStep()) {
      if (!read_alone(ids)) return;
      continue;
    }
    for (auto& [record, whole] : *slice) {
      evaluate.CheckCancelled();
      if (!sink(std::make_shared<const Object>(context.reading.objects, context.kind,
                                               std::move(record), std::move(whole))))
        return;
    }
  }
}

}  // namespace vaultq::engine
