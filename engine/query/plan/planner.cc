#include "engine/query/plan/planner.h"

#include <algorithm>

#include "engine/query/plan/fold.h"
#include "engine/query/plan/order.h"
#include "engine/query/plan/pushdown.h"

namespace vaultq::engine {
namespace {

using index::Kind;
using syntax::Expr;

// SQLite limits the depth of an expression and of its parser's stack, and the parts of a UNION.
constexpr std::size_t kMostConditions = 100;
constexpr std::size_t kDeepestCondition = 12;
constexpr std::size_t kMostNodes = 200;
// With a limit, reading in the wanted order stops early, and beats any larger path.
constexpr std::int64_t kMostToSort = 1024;

// A literal counts as one node, however large it is.
bool FitsInSql(const Expr& expr, std::size_t depth, std::size_t& nodes) {
  return ++nodes <= kMostNodes && depth <= kDeepestCondition &&
         std::ranges::all_of(expr.operands,
                             [&](const Expr& part) { return FitsInSql(part, depth + 1, nodes); });
}

class Planner {
 public:
  Planner(const ScanRequest& request, ScanPlan& plan)
      : request_(request),
        query_(request.query),
        syntax_(*query_.syntax),
        plan_(plan),
        context_(plan.context),
        table_(index::TableOf(context_.kind)) {}

  void Plan() {
    RestrictToSource();
    for (const Condition& condition : query_.conditions) PlanCondition(condition);
    const std::string obstacle = ObstacleToMore();
    PlanCount(obstacle);
    if (!request_.wants_count) {
      PlanOrder(obstacle);
      PlanLimit(obstacle);
    }
    Assemble();
  }

 private:
  void Note(std::string_view clause, std::string_view text, Outcome outcome,
            std::string_view reason) {
    if (!request_.explains) return;
    plan_.parts.push_back({std::string(clause).append(text), outcome, std::string(reason)});
  }

  void Require(const Sql& predicate) {
    where_ << (where_.empty() ? " WHERE " : " AND ") << predicate;
  }

  // Which objects a source has is part of its definition, not an optimisation.
  void RestrictToSource() {
    if (!table_.condition.empty()) Require(Sql(table_.condition));
    const Sql source = Bound(syntax_.from);
    if (syntax_.from == table_.kind_name) {
      if (table_.kind == Kind::kData) Require(Compose("o.name = ", source));
      return;
    }
    const Sql has_tag = Compose("has_tag(o.tags, ", source, ")");
    Require(table_.kind == Kind::kData ? Compose("(o.name = ", source, " OR ", has_tag, ")")
                                       : has_tag);
    if (request_.pushdown) paths_.push_back(TagPath(syntax_.from, table_.kind, context_));
  }

  Pushdown Push(Condition& condition) {
    if (!request_.pushdown) return {.reason = "pushdown is off"};
    if (std::optional<Expr> folded = Fold(*condition.expr, context_)) {
      condition.expr =
          plan_.folded.emplace_back(std::make_unique<const Expr>(std::move(*folded))).get();
    }
    std::size_t nodes = 0;
    if (++conditions_ > kMostConditions || !FitsInSql(*condition.expr, 1, nodes)) {
      return {.reason = "it is too large for SQL"};
    }
    return PushCondition(*condition.expr, condition.truth, context_);
  }

  void PlanCondition(Condition condition) {
    Pushdown pushdown = Push(condition);
    Note("where ", context_.TextOf(*condition.expr), pushdown.outcome, pushdown.reason);
    if (pushdown.outcome != Outcome::kExact) plan_.residual.push_back(condition);
    if (pushdown.outcome == Outcome::kDeclined) return;
    Require(pushdown.predicate);
    for (AccessPath& path : pushdown.paths) AddPath(std::move(path));
  }

  // Two conditions on one attribute, as in a range of dates, make one narrower path.
  void AddPath(AccessPath path) {
    const auto same = std::ranges::find(paths_, path.attribute, &AccessPath::attribute);
    if (path.attribute.empty() || same == paths_.end()) return paths_.push_back(std::move(path));
    *same =
        AttributePath(path.attribute, Intersect(same->bounds, path.bounds), table_.kind, context_);
  }

  // Why SQL's rows are not yet the query's, if they are not.
  std::string ObstacleToMore() const {
    if (!request_.pushdown) return "pushdown is off";
    if (!syntax_.flatten.empty()) return "it comes after flatten";
    if (query_.is_grouped()) return "it comes after group by";
    if (!plan_.residual.empty()) return "the evaluator filters the rows first";
    return {};
  }

  void PlanCount(std::string obstacle) {
    if (!request_.wants_count) return;
    if (obstacle.empty() && !query_.select.empty()) obstacle = "select drops duplicates first";
    plan_.is_count = obstacle.empty();
    Note("count", "", plan_.is_count ? Outcome::kExact : Outcome::kDeclined,
         plan_.is_count ? "SQL's rows are the query's" : obstacle);
  }

  void PlanOrder(std::string obstacle) {
    if (query_.order_by.empty()) return;
    if (obstacle.empty() && !request_.is_only_scan)
      obstacle = "objects of several kinds are merged first";
    if (obstacle.empty() && query_.order_by.size() > kMostConditions)
      obstacle = "it is too large for SQL";
    if (obstacle.empty()) {
      auto order = PushOrder(query_, context_);
      plan_.is_ordered = std::holds_alternative<SqlOrder>(order);
      if (plan_.is_ordered) {
        order_ = std::move(std::get<SqlOrder>(order));
      } else {
        obstacle = std::get<std::string>(order);
      }
    }
    const Span keys{syntax_.order_by.front().expr.span.begin,
                    syntax_.order_by.back().expr.span.end};
    Note("order by ", keys.In(syntax_.source->text),
         plan_.is_ordered ? Outcome::kExact : Outcome::kDeclined,
         plan_.is_ordered ? "each key is one attribute" : obstacle);
  }

  void PlanLimit(std::string obstacle) {
    if (!request_.most_rows) return;
    if (obstacle.empty() && !StopsEarly())
      obstacle = "the evaluator sorts first, keeping only the top rows";
    if (obstacle.empty() && !SelectsDistinctRows(query_, table_.kind)) {
      obstacle = "select drops duplicates first, but reading stops at the limit";
    }
    if (obstacle.empty())
      limit_ = Compose(" LIMIT ", Bound(static_cast<std::int64_t>(*request_.most_rows)));
    Note("limit ", syntax_.limit ? context_.TextOf(*syntax_.limit) : "",
         obstacle.empty() ? Outcome::kExact : Outcome::kDeclined,
         obstacle.empty() ? "SQL's rows are the query's" : obstacle);
  }

  bool StopsEarly() const {
    return request_.most_rows && !request_.wants_count && !query_.is_grouped() &&
           (query_.order_by.empty() || plan_.is_ordered);
  }

  // A path on the sort key says that rows without a value for it are out, so the attribute index
  // lists all the others, once each and in order.
  const AccessPath* OrderedPath() const {
    if (order_.indexed_path.empty() || !StopsEarly()) return nullptr;
    const auto found = std::ranges::find(paths_, order_.indexed_path, &AccessPath::attribute);
    return found == paths_.end() ? nullptr : &*found;
  }

  void ReadInOrderOf(const AccessPath& path) {
    const AttributeKey& key = *context_.reading.catalog.Key(table_.kind, path.attribute);
    const Bounds& bounds = path.bounds;
    from_ = Compose("attribute a CROSS JOIN ", table_.table, " o ON o.id = a.object");
    Require(Compose("a.key = ", Bound(key.id)));
    if (!key.has_numbers && bounds.texts.size() == 1) {
      Require(Compose("a.value BETWEEN ", Bound(bounds.texts[0].first), " AND ",
                      Bound(bounds.texts[0].second)));
    } else if (!key.has_texts && bounds.numbers.size() == 1) {
      Require(Compose("a.value BETWEEN ", Bound(bounds.numbers[0].first), " AND ",
                      Bound(bounds.numbers[0].second)));
    }
    order_.first = Sql("a.value");
    by_id_ = "a.object";
  }

  void ReadThrough(const AccessPath& path) {
    if (path.is_sorted) {  // A join streams, where IN would first gather every id.
      from_ = Compose("(", path.ids, ") a CROSS JOIN ", table_.table, " o ON o.id = a.object");
      by_id_ = "a.object";
      return;
    }
    if (!path.gives_pages || table_.is_file()) {
      from_ << " NOT INDEXED";
      return Require(Compose("o.id IN (", path.ids, ")"));
    }
    static_assert(index::LastIdOf(0) == 16777215);
    from_ =
        Compose("page p CROSS JOIN ", table_.table, " o ON o.id BETWEEN p.id AND p.id + 16777215");
    Require(Compose("p.id IN (", path.ids, ")"));
    by_id_ = "p.id, o.id";
  }

  void Assemble() {
    from_ = Compose(table_.table, " o");
    const AccessPath* ordered = OrderedPath();
    const bool has_early_end =
        ordered != nullptr || (StopsEarly() && query_.order_by.empty() && plan_.residual.empty());
    const AccessPath* cheapest =
        ordered != nullptr && paths_.size() == 1
            ? nullptr
            : CheapestPath(paths_, has_early_end ? std::optional(kMostToSort) : std::nullopt,
                           context_.reading.database);
    if (cheapest != nullptr) {
      ReadThrough(*cheapest);
    } else if (ordered != nullptr) {
      ReadInOrderOf(*ordered);
    }

    Sql& sql = plan_.sql;
    sql << (plan_.is_count ? "SELECT count(*)" : index::SelectRecord(table_.kind).c_str())
        << " FROM " << from_ << where_;
    if (plan_.is_count) return;
    sql << " ORDER BY ";
    if (plan_.is_ordered) sql << order_.first << order_.rest << ", ";
    sql << by_id_ << limit_;
  }

  const ScanRequest& request_;
  const BoundQuery& query_;
  const syntax::Query& syntax_;
  ScanPlan& plan_;
  const PlanContext& context_;
  const index::KindTable& table_;

  std::size_t conditions_ = 0;
  std::vector<AccessPath> paths_;
  Sql from_;
  Sql where_;
  SqlOrder order_;
  std::string_view by_id_ = "o.id";
  Sql limit_;
};

}  // namespace

std::unique_ptr<ScanPlan> PlanScan(const ScanRequest& request, const PlanContext& context) {
  auto plan = std::make_unique<ScanPlan>(context);
  Planner(request, *plan).Plan();
  return plan;
}

bool SelectsDistinctRows(const BoundQuery& query, Kind kind) {
  if (query.select.empty()) return true;
  if (query.is_grouped() || !query.syntax->flatten.empty()) return false;
  const bool is_file = index::TableOf(kind).is_file();
  const bool has_own_ref =
      is_file || kind == Kind::kTask || kind == Kind::kParagraph || kind == Kind::kLink;
  return std::ranges::any_of(query.select, [&](const syntax::Named& column) {
    const Expr& expr = column.expr;
    return expr.kind == Expr::Kind::kAttribute &&
           ((expr.name == "ref" && has_own_ref) || (expr.name == "name" && is_file)) &&
           std::ranges::count(query.select, column.name, &syntax::Named::name) == 1;
  });
}

}  // namespace vaultq::engine
