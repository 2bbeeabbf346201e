#include "parser/dialects/tasks/query.h"

#include <array>
#include <string>

#include "parser/diagnostics.h"
#include "parser/dialects/tasks/filters.h"
#include "parser/dialects/tasks/keys.h"
#include "parser/dialects/tasks/vocabulary.h"
#include "parser/syntax/builder.h"

namespace vaultq::syntax::tasks {
namespace {

constexpr std::string_view kDefaultOrder =
    "sort by status.type\nsort by urgency\nsort by due\nsort by priority\nsort by path";

constexpr std::array<std::string_view, 21> kElements = {"tree",
                                                        "group count",
                                                        "backlink",
                                                        "nested backlink",
                                                        "edit button",
                                                        "postpone button",
                                                        "toolbar",
                                                        "task count",
                                                        "urgency",
                                                        "tags",
                                                        "id",
                                                        "depends on",
                                                        "priority",
                                                        "recurrence rule",
                                                        "on completion",
                                                        "created date",
                                                        "start date",
                                                        "scheduled date",
                                                        "due date",
                                                        "cancelled date",
                                                        "done date"};

class QueryReader {
 public:
  explicit QueryReader(const Limits& limits) : limits_(limits) {}

  Query Read(std::vector<Instruction> instructions) && {
    for (const Instruction& instruction : instructions) Add(instruction);
    const std::vector<Instruction> defaults = SplitInstructions(kDefaultOrder, {.is_exact = false});
    for (const Instruction& instruction : defaults) Add(instruction);
    // What nobody wrote has an empty span, which `explain` leaves out.
    const Instruction unwritten;
    const Cursor cursor = Start(unwritten);
    order_.push_back({cursor.Attribute("line")});

    AddStep(Step::Kind::kFilter, std::move(filters_));
    AddStep(Step::Kind::kSort, std::move(order_));
    if (limit_) AddStep(Step::Kind::kLimit, {*std::move(limit_)});
    if (columns_) groups_.insert(groups_.begin(), *std::move(columns_));
    if (!groups_.empty()) AddGrouping(cursor);

    details_.instructions = std::move(instructions);
    return {.source = std::make_shared<const Source>(std::move(source_)),
            .from = "task",
            .steps = std::move(steps_),
            .layout = {.columns = {std::begin(kColumns), std::end(kColumns)},
                       .headings = {std::string(kGroups)},
                       .box = "status",
                       .text = "description"},
            .details = std::move(details_)};
  }

 private:
  Cursor Start(const Instruction& instruction) {
    const Cursor cursor(instruction, source_.text.size(), limits_);
    source_.text.append(instruction.text) += '\n';
    return cursor;
  }

  void Add(const Instruction& instruction) {
    Cursor cursor = Start(instruction);
    RefuseJavaScript(cursor);
    if (FindPlaceholder(instruction.text).size() > 0 || FindPresetName(instruction).size() > 0 ||
        IgnoresGlobalQuery(instruction) || ReadArrangement(cursor) || ReadLayout(cursor)) {
      return;
    }
    std::optional<Expr> filter = ReadFilter(cursor);
    if (!filter) filter = ReadCombination(cursor);
    if (!filter) FailUnknown(cursor, "an instruction");
    filters_.push_back({*std::move(filter)});
  }

  bool ReadArrangement(Cursor cursor) {
    if (cursor.Accept("sort by")) {
      order_.push_back(ReadSortKey(cursor));
    } else if (cursor.Accept("group by")) {
      groups_.push_back(ReadGroupKey(cursor));
      cursor.CheckDepth(groups_.size());
    } else if (cursor.Accept("view")) {
      columns_.reset();
      if (cursor.AcceptAll("list")) return true;
      if (!cursor.Accept("columns by")) cursor.FailExpecting("'list' or 'columns by KEY'");
      columns_ = ReadGroupKey(cursor);
    } else if (cursor.Accept("limit")) {
      const bool of_groups = cursor.Accept("groups");
      cursor.Accept("to");
      const std::optional<double> count = cursor.AcceptNumber();
      if (!count) cursor.FailExpecting("a number of tasks");
      if (of_groups) details_.group_limit = static_cast<std::size_t>(*count);
      if (!of_groups) limit_ = {cursor.Literal(*count), "limit"};
    } else {
      return false;
    }
    return true;
  }

  bool ReadLayout(Cursor cursor) {
    const bool shows = cursor.Accept("show");
    if (!shows && !cursor.Accept("hide")) {
      return cursor.AcceptStart("short") || cursor.AcceptStart("full") ||
             cursor.AcceptStart("explain");
    }
    for (const std::string_view element : kElements) {
      if (!cursor.AcceptStart(element)) continue;
      if (element == "tree") details_.shows_tree = shows;
      if (element == "group count") details_.shows_group_count = shows;
      return true;
    }
    cursor.FailExpecting("something to show or hide", kElements);
  }

  // A task gets a row for each way of taking one of its headings at each level.
  void AddGrouping(const Cursor& cursor) {
    Expr groups = cursor.Attribute(kGroups);
    groups.span = groups_[0].expr.span;
    std::vector<Expr> headings;
    std::vector<Term> order;
    for (Term& level : groups_) {
      Expr heading = cursor.Node(Kind::kIndex, Operands(groups, cursor.Literal(headings.size())));
      order.push_back({.expr = std::move(heading), .descending = level.descending});
      headings.push_back(std::move(level.expr));
    }
    const std::string name(kGroups);
    AddStep(Step::Kind::kFlatten, {{cursor.Call("heading/paths", std::move(headings)), name}});
    AddStep(Step::Kind::kGroup, {{std::move(groups), name}});
    AddStep(Step::Kind::kSort, std::move(order));
  }

  void AddStep(Step::Kind kind, std::vector<Term> terms) {
    if (!terms.empty()) steps_.push_back({.kind = kind, .terms = std::move(terms)});
  }

  const Limits& limits_;
  Source source_{.dialect = Dialect::kTasks};
  Details details_;
  std::vector<Term> filters_;
  std::vector<Term> order_;
  std::vector<Term> groups_;
  std::optional<Term> columns_;
  std::optional<Term> limit_;
  std::vector<Step> steps_;
};

}  // namespace

void Details::Fail(Span span, Diagnostic error) const {
  for (const Instruction& instruction : instructions) {
    const std::size_t size = instruction.text.size() + 1;
    if (span.begin < size) instruction.Fail(span, std::move(error));
    span = {span.begin - size, span.end - size};
  }
  throw Failure(std::move(error));
}

Query ReadQuery(std::vector<Instruction> instructions, const Limits& limits) {
  return QueryReader(limits).Read(std::move(instructions));
}

}  // namespace vaultq::syntax::tasks
