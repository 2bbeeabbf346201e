// Reads a query. FROM becomes a first filter, each command a step, and the header a last one.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "parser/diagnostics.h"
#include "parser/dialects/dataview/expressions.h"
#include "parser/dialects/dataview/literals.h"
#include "parser/dialects/dataview/lowering.h"
#include "parser/dialects/dataview/sources.h"
#include "parser/dialects/front_ends.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax {
namespace dataview {
namespace {

using Type = Shape::Type;

// `text` less each line break and the white space around it.
std::string OnOneLine(std::string_view text) {
  std::string joined;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find_first_of("\r\n", at), text.size());
    joined += Trim(text.substr(at, end - at));
  }
  return joined;
}

// Gives each name that is taken the first free ending of _2, _3 and so on.
class ColumnNames {
 public:
  std::string Take(const std::string& wanted) {
    std::string name = wanted;
    while (!last_ending_.try_emplace(name, 1).second) {
      name = fmt::format("{}_{}", wanted, ++last_ending_[wanted]);
    }
    return name;
  }

 private:
  std::unordered_map<std::string, int> last_ending_;
};

class QueryReader {
 public:
  explicit QueryReader(Builder& in) : in_(in), reader_(in) {}

  Query Read() && {
    reader_.RefuseJavaScript();
    SkipComments();
    Header();
    query_.source = in_.source();
    query_.from = shape_.type == Type::kTask ? "task" : "page";
    SkipComments();
    if (reader_.AcceptKeyword("from")) {
      Add(Step::Kind::kFilter, "FROM", {ReadSource(in_, reader_, shape_)});
    }
    for (SkipComments(); !in_.Ahead().empty(); SkipComments()) Command();
    shape_.type == Type::kTask ? LayOutTasks() : Project();
    query_.details = std::move(shape_);
    return std::move(query_);
  }

 private:
  void SkipComments() {
    while (in_.Accept("//")) in_.Take(in_.Unread().find('\n'));
  }

  void Header() {
    if (reader_.AcceptKeyword("task")) {
      shape_.type = Type::kTask;
    } else if (reader_.AcceptKeyword("calendar")) {
      shape_.type = Type::kCalendar;
      has_id_ = false;
      columns_.push_back({Named().expr, "date"});
      Expr link = in_.Around(Kind::kMember, Attribute("file"));
      link.name = "link";
      columns_.push_back({std::move(link), "link"});
    } else if (reader_.AcceptKeyword("list")) {
      shape_.type = Type::kList;
      if (HasExpressions()) columns_.push_back({reader_.Expression(), "value"});
      has_id_ = has_id_ || columns_.empty();
    } else if (reader_.AcceptKeyword("table")) {
      for (bool more = HasExpressions(); more; more = in_.Accept(",")) columns_.push_back(Named());
    } else {
      in_.FailExpecting("TABLE, LIST, TASK or CALENDAR");
    }
  }

  // Reads WITHOUT ID, and says whether the header goes on.
  bool HasExpressions() {
    const std::size_t begin = in_.end();
    has_id_ = !reader_.AcceptKeyword("without") || !reader_.AcceptKeyword("id");
    if (has_id_) in_.MoveTo(begin);
    if (reader_.AtKeyword("sort")) {
      const std::string_view rest = in_.Ahead().substr(std::string_view("sort").size());
      return SkipSpace(rest).size() == rest.size();
    }
    for (const std::string_view keyword : {"from", "where", "limit", "group", "flatten"}) {
      if (reader_.AtKeyword(keyword)) return false;
    }
    return !in_.Ahead().empty() && !in_.At("//");
  }

  Term Named() {
    const std::size_t begin = in_.Next();
    Expr expr = reader_.Expression();
    const std::string_view written = Span{begin, in_.end()}.In(in_.source()->text);
    return {std::move(expr),
            reader_.AcceptKeyword("as") ? reader_.ExpectLabel("a name") : OnOneLine(written)};
  }

  void Command() {
    // The steps are a chain that rows pass along by recursion.
    if (const std::size_t most = in_.limits().syntax_depth; query_.steps.size() >= most) {
      in_.Fail({in_.Next(), in_.Next()},
               LimitPassed("the number of commands", "syntax_depth", most));
    }
    if (reader_.AcceptKeyword("where")) {
      Add(Step::Kind::kFilter, "WHERE", {reader_.Expression()});
    } else if (reader_.AcceptKeyword("sort")) {
      Sort();
    } else if (reader_.AcceptKeyword("group")) {
      Group();
    } else if (reader_.AcceptKeyword("flatten")) {
      Flatten();
    } else if (reader_.AcceptKeyword("limit")) {
      Expr count = in_.Around(Kind::kCall, reader_.Expression());
      count.name = kLimitCount;
      Add(Step::Kind::kLimit, "LIMIT", {std::move(count), "limit"});
    } else {
      in_.FailExpecting("WHERE, SORT, GROUP BY, FLATTEN, LIMIT or the end", Hint());
    }
  }

  void Sort() {
    Step step{.kind = Step::Kind::kSort, .keyword = "SORT"};
    do {
      Term key{reader_.Expression()};
      key.descending = reader_.AcceptKeyword("desc") || reader_.AcceptKeyword("descending");
      if (!key.descending && !reader_.AcceptKeyword("asc")) reader_.AcceptKeyword("ascending");
      step.terms.push_back(std::move(key));
    } while (in_.Accept(","));
    query_.steps.push_back(std::move(step));
  }

  void Group() {
    if (!reader_.AcceptKeyword("by")) in_.FailExpecting("BY");
    Term key = Named();
    Expr id = Attribute(kId);
    id.span = key.expr.span;
    group_names_.push_back(key.name);
    ++shape_.groupings;
    Add(Step::Kind::kGroup, "GROUP BY", std::move(key));
    Add(Step::Kind::kSort, "SORT", {std::move(id)});
  }

  void Flatten() {
    Term term = Named();
    const bool is_key = !group_names_.empty() && term.name == group_names_.back();
    if (shape_.type == Type::kTask && shape_.groupings > 0 && (is_key || term.name == "rows")) {
      in_.Fail(term.expr.span, "a TASK query cannot flatten a group's rows or name",
               "put FLATTEN before GROUP BY");
    }
    if (is_key) group_names_.pop_back();
    Add(Step::Kind::kFlatten, "FLATTEN", std::move(term));
  }

  // For what is no command, by the habit that most likely led to it.
  std::string Hint() {
    const bool in_header = query_.steps.empty();
    const std::string last = in_header ? "" : std::string(query_.steps.back().keyword);
    const std::string_view before = std::string_view(in_.source()->text).substr(0, in_.end());
    if (reader_.AtKeyword("from")) return "a query has one FROM, before its other commands";
    if (reader_.AtKeyword("order")) return "write SORT";
    if (last == "SORT" && FoldCase(before).ends_with(" by")) return "write SORT without BY";
    if (last == "FROM") return "join sources with AND or OR";
    if (in_.At("(") || in_.At("[") || in_.At(".")) return "leave out the space before it";
    if (!in_header) return "a name with spaces is written row[\"My Field\"] or my-field";
    if (shape_.type == Type::kTask) return "TASK takes no expressions";
    if (shape_.type != Type::kTable) return "for several expressions, or names, write TABLE";
    return "part columns with commas, and quote a name with spaces: AS \"My Name\"";
  }

  void Project() {
    if (has_id_) {
      const std::string title = group_names_.empty() ? "File" : group_names_.back();
      columns_.insert(columns_.begin(),
                      {Attribute(kId), shape_.type == Type::kList ? "id" : title});
    }
    ColumnNames names;
    for (Term& column : columns_) {
      shape_.titles.push_back(column.name);
      column.name = names.Take(column.name);
      query_.layout.columns.push_back(column.name);
    }
    constexpr std::string_view kKeywords[] = {"TABLE", "LIST", "TASK", "CALENDAR"};
    query_.steps.push_back({Step::Kind::kProject, kKeywords[static_cast<std::size_t>(shape_.type)],
                            std::move(columns_)});
  }

  void LayOutTasks() {
    Layout& layout = query_.layout;
    ColumnNames names;
    while (layout.headings.size() < shape_.groupings)
      layout.headings.push_back(names.Take("group"));
    layout.columns = layout.headings;
    layout.columns.insert(layout.columns.end(), {"path", "line", "status", "text"});
    layout.box = "status";
    layout.text = "text";
  }

  Expr Attribute(std::string_view name) const {
    Expr attribute = in_.NamedNode(Kind::kAttribute, in_.end(), std::string(name));
    attribute.or_variable = true;
    return attribute;
  }

  void Add(Step::Kind kind, std::string_view keyword, Term term) {
    query_.steps.push_back({.kind = kind, .keyword = keyword});
    query_.steps.back().terms.push_back(std::move(term));
  }

  Builder& in_;
  ExpressionReader reader_;
  Query query_;
  Shape shape_;
  bool has_id_ = true;
  std::vector<Term> columns_;
  std::vector<std::string> group_names_;  // The last names the column of ids.
};

}  // namespace
}  // namespace dataview

std::shared_ptr<const Query> ReadDataviewQuery(Parser& parser) {
  return std::make_shared<const Query>(dataview::QueryReader(parser).Read());
}

}  // namespace vaultq::syntax
