#include "engine/query/exec/slices.h"

#include <chrono>

#include "index/platform/pipeline.h"

namespace vaultq::engine {
namespace {

using Clock = std::chrono::steady_clock;

// How long the query's own thread reads alone, to see where the time goes.
constexpr std::chrono::milliseconds kTrial(1);
// Threads and their connections take a while to start, so a briefer scan stays alone.
constexpr std::chrono::milliseconds kWorthSharing(8);
// So does one that keeps more rows a millisecond than this: handing a record from one thread to
// another costs about as much as reading it.
constexpr std::int64_t kMostRowsPerMillisecond = 100;
// Of one slice, to bound the memory of those that are read ahead.
constexpr std::size_t kMostRecords = 16384;

// Hands `take` each object of `ids` that passes. False if it wants no more.
template <typename Take>
bool ForEachObject(const ScanPlan& plan, index::IdRange ids, const RowEvaluator& evaluate,
                   const Take& take) {
  index::ObjectScan scan = plan.whole_table.value();
  scan.Require(ids);
  const index::Sql sql = scan.Records();
  const PlanContext& context = plan.context;
  for (index::Statement row = index::Prepare(context.reading.database, sql); row.Step();) {
    evaluate.CheckCancelled();
    auto object = std::make_shared<const Object>(context.reading.objects, context.kind,
                                                 index::ReadRecord(context.kind, row));
    if (evaluate.Passes(plan.residual, *object) && !take(std::move(object))) return false;
  }
  return true;
}

void ReadTogether(const ScanPlan& plan, std::span<const index::IdRange> ranges,
                  Colleagues& colleagues, unsigned threads, const RowEvaluator& evaluate,
                  const Sink& sink) {
  const PlanContext& context = plan.context;
  index::Pipeline<std::optional<Slice>> pipeline(
      ranges.size(), threads, [&](std::size_t i) { return colleagues.Read(ranges[i]); });
  for (const index::IdRange ids : ranges) {
    std::optional<Slice> slice = pipeline.Next();
    if (!slice || !colleagues.AreInStep()) {
      if (!ForEachObject(plan, ids, evaluate, sink)) return;
      continue;
    }
    for (index::Record& record : *slice) {
      evaluate.CheckCancelled();
      if (!sink(std::make_shared<const Object>(context.reading.objects, context.kind,
                                               std::move(record))))
        return;
    }
  }
}

}  // namespace

std::optional<Slice> ReadSlice(const ScanPlan& plan, index::IdRange ids,
                               const RowEvaluator& evaluate) {
  Slice slice;
  const auto keep = [&slice](const ObjectPtr& object) {
    slice.push_back(object->record());
    return slice.size() < kMostRecords;
  };
  if (!ForEachObject(plan, ids, evaluate, keep)) return std::nullopt;
  return slice;
}

void ReadInSlices(const ScanPlan& plan, Colleagues& colleagues, Share share,
                  const RowEvaluator& evaluate, const Sink& sink) {
  const std::vector<index::IdRange> ranges =
      index::SplitIds(plan.context.reading.database, share.slices);
  std::int64_t rows = 0;
  const auto counted = [&](ObjectPtr object) {
    ++rows;
    return sink(std::move(object));
  };
  const Clock::time_point start = Clock::now();
  std::span<const index::IdRange> rest = ranges;
  Clock::duration spent{};
  for (; !rest.empty() && spent < kTrial; rest = rest.subspan(1), spent = Clock::now() - start) {
    if (!ForEachObject(plan, rest[0], evaluate, counted)) return;
  }
  if (rest.empty()) return;

  const bool is_long =
      spent * std::ssize(rest) / (std::ssize(ranges) - std::ssize(rest)) > kWorthSharing;
  if (is_long && std::chrono::milliseconds(rows) < spent * kMostRowsPerMillisecond) {
    ReadTogether(plan, rest, colleagues, share.threads, evaluate, sink);
  } else {
    ForEachObject(plan, {rest.front().first, rest.back().last}, evaluate, sink);
  }
}

}  // namespace vaultq::engine
