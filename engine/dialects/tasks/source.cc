// Filters look for parts of texts, in any case, and no range of an index holds those. But a vault
// has far fewer paths, tags and statuses than tasks. So the filter itself is tried on each distinct
// value, and the look-up asks for the runs of values that pass.
#include "engine/dialects/tasks/source.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "engine/dialects/tasks/task_row.h"
#include "engine/dialects/tasks/view.h"
#include "engine/language/run.h"
#include "index/store/codec.h"

namespace vaultq::engine::tasks {
namespace {

using index::Bounds;
using index::Lookup;
using syntax::Expr;

// The attributes that follow from one that every task has.
constexpr std::pair<std::string_view, std::string_view> kFollowers[] = {
    {"file", "file"},     {"root", "file"},         {"folder", "file"},      {"filename", "file"},
    {"isDone", "status"}, {"statusName", "status"}, {"statusType", "status"}};

Lookup Within(std::string_view key, Bounds bounds) {
  return {key == "file" ? Lookup::Kind::kFiles : Lookup::Kind::kRecords, std::string(key),
          std::move(bounds)};
}

// The attribute that `test` reads, if it reads one and nothing else; else empty.
std::string_view SubjectOf(const Expr& test) {
  if (test.kind == Expr::Kind::kAttribute) return test.name;
  const auto is_literal = [](const Expr& expr) { return expr.kind == Expr::Kind::kLiteral; };
  if (test.operands.empty()) return {};
  if (!std::all_of(test.operands.begin() + 1, test.operands.end(), is_literal)) return {};
  return SubjectOf(test.operands[0]);
}

class TaskSource final : public RowSource {
 public:
  TaskSource(const syntax::Query& query, const Context& context)
      : source_(query.source.get()), run_(context.run), list_(TaskList::Of(context)) {}

  const index::View& view() const override { return list_.view(); }
  int kind() const override { return kTask; }
  RowPtr RowOf(index::StoredRecord record) override {
    return std::make_shared<TaskRow>(list_, std::move(record));
  }

  std::optional<Lookup> Narrow(const Expr& test) override {
    const std::string_view subject = SubjectOf(test);
    for (const auto& [follower, key] : kFollowers) {
      if (subject == follower) return Passing(test, key);
    }
    if (test.kind == Expr::Kind::kNot) return std::nullopt;  // What is absent has no entry.
    if (subject == "isBlocked") return Within("dependsOn", Bounds::Everything());
    if (subject == "isBlocking") return Within("id", Bounds::Everything());
    if (subject == "happensDates") {
      Lookup any{Lookup::Kind::kAny};
      for (const std::string_view date : kHappensAttributes) {
        any.parts.push_back(Within(date, DatesOf(test)));
      }
      return any;
    }
    if (std::ranges::count(kDateAttributes, subject) > 0) return Within(subject, DatesOf(test));
    if (std::ranges::count(kIndexed, subject) == 0 || Passes(test, {})) return std::nullopt;
    if (test.kind == Expr::Kind::kAttribute) return Within(subject, Bounds::Everything());
    return Passing(test, subject);  // Of tags, it asks whether any passes.
  }

 private:
  static Bounds DatesOf(const Expr& test) {
    if (test.kind != Expr::Kind::kBinary) return Bounds::Everything();
    const std::span<const Value> days = ItemsOf(test.operands[1].value);
    return {.texts = {{days.front().text(), days.back().text()}}};
  }

  // Of a task that has nothing but `attributes`.
  bool Passes(const Expr& test, const Map& attributes) const {
    const TaskRow task(list_, {.attributes = index::EncodeAttributes(attributes)});
    const Scope scope{.source = source_, .row = &task, .in_query = true};
    return run_.MeaningOf(scope).is_true(run_.Evaluate(test, scope));
  }

  // Nothing if all values pass and every task has one, since a scan is then quicker.
  std::optional<Lookup> Passing(const Expr& test, std::string_view key) const {
    Bounds bounds;
    bool is_in_run = false;
    bool all_pass = true;
    for (const std::string& text : list_.reader().TextsOf(key)) {
      run_.CheckCancelled();
      const bool passes = Passes(test, {{std::string(key), text}});
      // The last interval that there is room for takes in the gaps after it.
      if (passes && !is_in_run && bounds.texts.size() < index::kMostIntervals) {
        bounds.texts.emplace_back(text, text);
      }
      if (passes) bounds.texts.back().second = text;
      is_in_run = passes;
      all_pass = all_pass && passes;
    }
    if (all_pass && (key == "file" || key == "status")) return std::nullopt;
    return Within(key, std::move(bounds));
  }

  const syntax::Source* source_;
  Run& run_;
  TaskList& list_;
};

}  // namespace

std::unique_ptr<RowSource> OpenTasks(const syntax::Query& query, const Context& context) {
  return std::make_unique<TaskSource>(query, context);
}

}  // namespace vaultq::engine::tasks
