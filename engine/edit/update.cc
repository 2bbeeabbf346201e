#include "engine/edit/update.h"

#include <fmt/core.h>

#include <map>

#include "engine/edit/read/note_reader.h"
#include "engine/edit/write/writer.h"
#include "engine/language/calendar/dates.h"
#include "index/scan/file_names.h"

namespace vaultq::edit {
namespace {

using engine::Session;

void RequireChangeable(std::string_view kind) {
  if (kind == "task" || kind == "item" || kind == "page") return;
  throw Failure(Code::kMisuse,
                fmt::format("only tasks, items and pages can be changed, not '{}'", kind));
}

// Other apps' queries always have columns, and their groups may be only headings.
void RequireWholeObjects(const engine::BoundQuery& query) {
  if (query.rules().open != nullptr) return;
  for (const syntax::Step& step : query.steps) {
    if (step.kind != syntax::Step::Kind::kProject && step.kind != syntax::Step::Kind::kGroup)
      continue;
    throw Failure(Code::kMisuse, fmt::format("the rows of '{}' cannot be changed", step.keyword),
                  "leave that clause out");
  }
  if (index::TableNamed(query.syntax->from)) RequireChangeable(query.syntax->from);
}

// A task's row as an expression sees it. Since null unsets, an attribute that can be set must not
// read as null only because the row calls it something else, as `dueDate` or `due` for `deadline`.
class TaskRow final : public Row {
 public:
  TaskRow(RowPtr row, Map written, bool has_fields)
      : row_(std::move(row)), written_(std::move(written)), has_fields_(has_fields) {}

  std::optional<Value> Find(std::string_view name) const override {
    if (std::optional<Value> value = row_->Find(name)) return value;
    const Value* found = written_.Find(name);
    const MarkedAttribute* marked = has_fields_ ? FindMarked(name, false) : nullptr;
    if (!found && marked) found = written_.Find(marked->field_key);
    return found ? std::optional(*found) : std::nullopt;
  }
  Value ToValue() const override { return row_->ToValue(); }
  RowPtr Follow(std::string_view name) const override { return row_->Follow(name); }

 private:
  RowPtr row_;
  Map written_;
  bool has_fields_;
};

RowPtr BeforeProjection(RowPtr row) {
  while (true) {
    const auto* projected = dynamic_cast<const ValueRow*>(row.get());
    if (!projected || !projected->base()) return row;
    row = RowPtr(projected->base());
  }
}

Habits HabitsOf(const std::string& root, bool has_tasks) {
  const auto has = [&](const char* name) {
    return !root.empty() && index::StatusOf(index::JoinPath(root, name), true);
  };
  return {.tasks = has_tasks ? tasks::ReadSettings(root) : tasks::ParseSettings(std::nullopt),
          .single_colon = has("SETTINGS.md") && !has(".obsidian")};
}

}  // namespace

Update::Update(const engine::BoundQuery& query, const std::vector<Change>& changes,
               const engine::FunctionLibrary& functions, const Limits& limits)
    : query_(query) {
  RequireWholeObjects(query);
  if (changes.empty()) throw Failure(Code::kInvalidArgument, "there is no change to make");
  const Dialect dialect = query.syntax->source->dialect;  // That of Tasks has no expressions.
  for (const Change& change : changes) {
    const Order& order = orders_.emplace_back(change, limits);
    if (order.kind != Change::Kind::kCompute) continue;
    const syntax::Program& program = expressions_.emplace_back(OrThrow(ParseExpression(
        order.given.value.text(),
        {.dialect = dialect == Dialect::kTasks ? Dialect::kVaultq : dialect, .limits = limits})));
    engine::CheckCalls(program, functions);
    engine::CheckQueriesIn(program.root, functions);
  }
}

Target Update::TargetFor(Session& session, const Origin& origin, RowPtr row) const {
  Target target{.line = origin.kind == "page" ? 0 : origin.line};
  if (const auto* kind = index::TableNamed(origin.kind);
      kind && target.line > 0 && origin.object != 0) {
    const auto* object = dynamic_cast<const engine::Object*>(row.get());
    const engine::ObjectPtr fetched =
        object ? nullptr : session.reading().objects.Find(kind->kind, origin.object);
    if (!object) object = fetched.get();
    if (object) target.pos = static_cast<std::uint32_t>(object->record().pos);
  }
  if (expressions_.empty()) return target;

  // Dataview and Bases have names of their own for everything, and know their rows by their class.
  const Dialect dialect = query_.syntax->source->dialect;
  const bool is_task =
      origin.kind == "task" && dialect != Dialect::kDataview && dialect != Dialect::kBase;
  target.compute = [this, &session, is_task, row = BeforeProjection(std::move(row))](
                       std::size_t number, const Map& written, const Habits& habits) {
    const RowPtr seen =
        is_task ? std::make_shared<TaskRow>(row, written, habits.has_fields()) : row;
    const syntax::Program& program = expressions_[number];
    return Detached(session.evaluator().Evaluate(
        program.root, {.source = program.source.get(), .row = seen.get(), .in_query = true}));
  };
  return target;
}

EditPlan Update::Plan(Session& session, std::optional<std::size_t> expected_rows) const {
  index::Index& index = session.state().index;
  EditPlan plan;
  session.Execute(query_, nullptr, [&](engine::Execution& execution) {
    std::map<index::Id, std::vector<Target>> targets;
    bool has_tasks = false;
    execution.Rows([&](const RowPtr& row) {
      const std::optional<Origin> origin = row->origin();
      if (!origin)
        throw Failure(
            Code::kMisuse,
            "only tasks, items and pages can be changed, and these rows are none of them");
      RequireChangeable(origin->kind);
      has_tasks |= origin->kind == "task";
      targets[origin->file].push_back(TargetFor(session, *origin, row));
      ++plan.rows;
      return true;
    });
    if (expected_rows && plan.rows != *expected_rows) {
      throw Failure(Code::kMisuse,
                    fmt::format("expected {} row{}, but the query gives {}", *expected_rows,
                                *expected_rows == 1 ? "" : "s", plan.rows));
    }

    const Request request{
        .orders = orders_,
        .habits = HabitsOf(index.root(), has_tasks),
        .today = engine::calendar::DayOf(engine::calendar::LocalDate(session.state().now)),
        .limits = index.options().limits};
    const NoteReader reader(session);
    for (const auto& [file, rows] : targets) {
      session.CheckCancelled();
      FileEdit edit = PlanChanges(reader.Read(file), rows, request);
      if (!edit.edits.empty()) plan.files.push_back(std::move(edit));
    }
  });
  if (!index.root().empty() && !plan.empty()) Confine(Bounds(index.root(), index.options()), plan);
  return plan;
}

}  // namespace vaultq::edit
