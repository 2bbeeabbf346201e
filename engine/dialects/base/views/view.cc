#include "engine/dialects/base/views/view.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "engine/dialects/base/formulas/functions.h"
#include "engine/dialects/base/values/properties.h"
#include "engine/dialects/base/views/filters.h"
#include "engine/dialects/base/views/ids.h"
#include "parser/syntax/builder.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::base {
namespace {

using syntax::Expr;
using syntax::Operands;
using syntax::Step;
using syntax::Term;

constexpr std::pair<std::string_view, std::string_view> kSummaries[] = {
    {"Sum", "values.sum()"},
    {"Min", "values.min()"},
    {"Max", "values.max()"},
    {"Median", "values.median()"},
    {"Earliest", "values.earliest()"},
    {"Latest", "values.latest()"},
    {"Average", "values.mean().round(2)"},
    {"Stddev", "values.stddev().round(2)"},
    {"Range",
     "if(values.max() != null, values.max() - values.min(), values.latest() - values.earliest())"},
    {"Checked",
     "if(!values.filter(value != null && !value.isType('boolean')), values.filter(value).length)"},
    {"Unchecked",
     "if(!values.filter(value != null && !value.isType('boolean')), values.filter(!value).length)"},
    {"Empty", "values.filter(value == null).length"},
    {"Filled", "values.filter(value != null).length"},
    {"Unique", "values.unique().length"},
};

// Of its older spelling if `node` is missing.
Node Either(Node node, Node older) { return node.is_null() ? older : node; }

class ViewReader {
 public:
  ViewReader(std::string_view yaml, const ParseOptions& options)
      : document_(yaml, options), base_(document_.root()), node_(Choose(options.view)) {}

  syntax::Query Read() && {
    for (const auto& [name, node] : Entries(base_, "formulas")) {
      view_.formulas.emplace(name, document_.Formula(node));
    }
    for (const auto& [id, node] : Entries(base_, "display")) SetHeading(id, node);
    for (const auto& [id, node] : Entries(base_, "properties")) SetHeading(id, node["displayName"]);
    view_.is_list = node_["type"].text() == "list";
    view_.is_numbered = node_["markers"].text() == "number";
    if (!node_["separator"].is_null()) view_.separator = node_["separator"].text();

    Filter();
    Sort();
    Limit();
    const std::optional<Key> group = ReadKey(Either(node_["groupBy"], node_["group_by"]));
    Project(group);
    if (group) Group(*group);
    Summarise();
    query_.source = document_.source();
    query_.from = "file";
    query_.details = std::move(view_);
    return std::move(query_);
  }

 private:
  struct Key {
    Id id;
    Span span;
    bool descending = false;
  };

  Node Choose(std::string_view name) const {
    if (!base_.is_null() && !base_.value().is_map()) {
      document_.Fail(base_, "a base must be a map", "it has keys such as 'filters' and 'views'");
    }
    const Node views = base_["views"];
    if (!views.is_null() && !views.value().is_list())
      document_.Fail(views, "'views' must be a list");
    CheckFilters(base_["filters"], document_);
    std::optional<Node> chosen;
    std::vector<std::string> names;
    for (const Node view : views.items()) {
      if (!view.value().is_map()) document_.Fail(view, "a view must be a map");
      CheckFilters(view["filters"], document_);
      names.push_back(view["name"].text());
      if (!chosen && (name.empty() || names.back() == ToNfc(name))) chosen = view;
    }
    if (chosen || name.empty()) return chosen.value_or(views);
    document_.Fail(views,
                   {.code = Code::kNotFound,
                    .message = fmt::format("no view named '{}'", name),
                    .hint = names.empty() ? "this base has no views"
                                          : fmt::format("it has '{}'", fmt::join(names, "', '"))});
  }

  void Ignore(Node node, std::string_view what, std::string_view expected) {
    if (node.is_null()) return;
    document_.Warn(node.span(), fmt::format("{} is not {}, so it is ignored", what, expected));
  }

  std::vector<std::pair<std::string, Node>> Entries(Node parent, std::string_view key) {
    if (!parent[key].value().is_map()) Ignore(parent[key], fmt::format("'{}'", key), "a map");
    return parent[key].entries();
  }

  std::vector<Node> Items(std::string_view key) {
    if (!node_[key].value().is_list()) Ignore(node_[key], fmt::format("'{}'", key), "a list");
    return node_[key].items();
  }

  // An id, or a map of one and its direction.
  std::optional<Key> ReadKey(Node node) {
    const Node id = node.is_scalar() ? node : Either(node["property"], node["column"]);
    if (id.is_null() || !id.is_scalar()) {
      Ignore(node, "this", "a property");
      return std::nullopt;
    }
    const std::string direction = ToUpper(node["direction"].text());
    if (direction != "ASC" && direction != "DESC") {
      Ignore(node["direction"], "this direction", "ASC or DESC");
    }
    return Key{Id::Read(id.text()), id.span(), direction == "DESC"};
  }

  void SetHeading(std::string_view id, Node name) {
    if (!name.text().empty()) headings_[Id::Read(id).ColumnName()] = name.text();
  }

  std::string HeadingOf(const Id& id) const {
    const auto found = headings_.find(id.ColumnName());
    return found == headings_.end() ? id.DefaultHeading() : found->second;
  }

  void AddStep(Step::Kind kind, std::string_view keyword, std::vector<Term> terms) {
    if (!terms.empty()) query_.steps.push_back({kind, keyword, std::move(terms)});
  }

  void Filter() {
    std::vector<Term> tests;
    AppendFilters(base_["filters"], document_, tests);
    AppendFilters(node_["filters"], document_, tests);
    AddStep(Step::Kind::kFilter, "filters", std::move(tests));
  }

  void Sort() {
    std::vector<Term> keys;
    for (const Node item : Items("sort")) {
      if (const std::optional<Key> key = ReadKey(item)) {
        keys.push_back({.expr = key->id.Cell(key->span), .descending = key->descending});
      }
    }
    for (const char* id : {"file.name", "file.path"}) keys.push_back({Id::Read(id).Cell({}), id});
    AddStep(Step::Kind::kSort, "sort", std::move(keys));
  }

  void Limit() {
    const Node limit = node_["limit"];
    if (!limit.value().is_number()) return Ignore(limit, "'limit'", "a number");
    if (!(limit.value().number() >= 1)) return;
    AddStep(Step::Kind::kLimit, "limit",
            {{{.span = limit.span(), .value = limit.value()}, "limit"}});
  }

  void Project(const std::optional<Key>& group) {
    std::vector<Term> terms;
    std::set<std::string> names;
    const auto project = [&](const Key& key, const std::string& name) {
      if (!names.insert(name).second) return;
      terms.push_back({key.id.Cell(key.span), name});
      query_.layout.columns.push_back(name);
    };
    project({Id::Read(kPathColumn)}, std::string(kPathColumn));
    if (group) project(*group, std::string(kGroupColumn));

    std::vector<Key> columns;
    for (const Node item : Items("order")) {
      if (std::optional<Key> key = ReadKey(item)) columns.push_back(*std::move(key));
    }
    if (columns.empty()) columns.push_back({Id::Read("file.name")});
    for (const Key& column : columns) {
      view_.columns.push_back({column.id.ColumnName(), HeadingOf(column.id)});
      project(column, view_.columns.back().name);
    }
    AddStep(Step::Kind::kProject, "order", std::move(terms));
  }

  void Group(const Key& by) {
    view_.group_heading = HeadingOf(by.id);
    query_.layout.headings = {std::string(kGroupColumn)};
    const Expr key = {
        .kind = Expr::Kind::kAttribute, .span = by.span, .name = std::string(kGroupColumn)};
    AddStep(Step::Kind::kGroup, "groupBy", {{CallOf(kGroupText, by.span, {key}), "text"}});

    const Node order = node_["groupOrder"];
    if (!order.value().is_list()) {
      Ignore(order, "'groupOrder'", "a list");
      return AddStep(Step::Kind::kSort, "groupBy",
                     {{.expr = CallOf(kGroupOrder, by.span, {key}), .descending = by.descending}});
    }
    const Expr keys = {.span = order.span(), .value = Typed(order.value(), {})};
    const Expr place = CallOf(kPlaceAmong, order.span(), {key, keys});
    AddStep(Step::Kind::kFilter, "groupOrder", {{place}});
    AddStep(Step::Kind::kSort, "groupOrder", {{place}});
  }

  Expr SummaryFormula(Node name, const std::map<std::string, Expr>& own) {
    for (const auto& [known, formula] : kSummaries) {
      if (name.text() == known) return document_.Formula(formula, name);
    }
    if (const auto found = own.find(name.text()); found != own.end()) return found->second;
    document_.Warn(name.span(), fmt::format("no summary named '{}', so it is null", name.text()));
    return {.span = name.span()};
  }

  void Summarise() {
    std::map<std::string, Expr> own;
    for (const auto& [name, node] : Entries(base_, "summaries")) {
      own.emplace(name, document_.Formula(node));
    }
    std::map<std::string, Node> wanted;
    for (const auto& [id, name] : Entries(node_, "summaries")) {
      if (!name.is_null()) wanted.emplace(Id::Read(id).ColumnName(), name);
    }
    for (Column& column : view_.columns) {
      const auto found = wanted.find(column.name);
      if (found == wanted.end()) continue;
      column.summary = {found->second.text(), Guarded(SummaryFormula(found->second, own))};
    }
  }

  Document document_;
  Node base_;
  Node node_;  // Of the view; with no keys if the base has no views.
  std::map<std::string, std::string> headings_;
  View view_;
  syntax::Query query_;
};

}  // namespace

const View& View::Of(const syntax::Query& query) {
  return std::any_cast<const View&>(query.details);
}

std::shared_ptr<const syntax::Query> ReadView(std::string_view yaml, const ParseOptions& options) {
  return std::make_shared<const syntax::Query>(ViewReader(yaml, options).Read());
}

}  // namespace vaultq::engine::base
