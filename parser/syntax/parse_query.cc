// Queries as vaultq writes them: a source, then clauses in any order, which run in a fixed one.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "parser/diagnostics.h"
#include "parser/syntax/parser.h"
#include "parser/text/unicode.h"

namespace vaultq::syntax {
namespace {

constexpr std::array<std::string_view, 9> kClauses = {
    "where", "order", "select", "limit", "offset", "group", "having", "flatten", "render"};

// Tags may start with a digit, and hold slashes and symbols such as emoji.
std::size_t SourceSize(std::string_view text) {
  std::size_t size = 0;
  for (std::size_t after = 0; size < text.size(); size = after) {
    const char32_t c = NextCodePoint(text, after);
    const bool fits = c >= 0x80 ? !IsSpace(c)
                                : IsAsciiLetter(c) || IsAsciiDigit(c) || c == '_' || c == '-' ||
                                      (c == '/' && size > 0);
    if (!fits) break;
  }
  return size;
}

void ReadSource(Parser& parser, Query& query) {
  if (const std::string_view rest = Trim(parser.Unread());
      parser.Ahead().empty() && rest.starts_with('#')) {
    parser.FailExpecting("a source", "write a tag without its '#', which starts a comment");
  }
  const std::size_t begin = parser.Next();
  const std::size_t size = SourceSize(parser.Ahead());
  if (size == 0) {
    query.from = parser.At("`") ? parser.ExpectName("a source") : "";
    if (query.from.empty()) parser.FailExpecting("a source, such as page, task or a tag");
  } else {
    parser.MoveTo(begin);
    query.from = parser.Take(size);
  }
  query.from_span = {begin, parser.end()};
}

// The steps that the clauses fill, in the order that they run.
struct Clauses {
  using enum Step::Kind;

  std::vector<Step> TakeSteps() {
    if (limit) window.terms.push_back({*std::move(limit), "limit"});
    if (offset) window.terms.push_back({*std::move(offset), "offset"});
    std::vector<Step> steps;
    for (Step* step : {&flatten, &where, &group_by, &having, &order_by, &select, &window}) {
      if (!step->terms.empty()) steps.push_back(std::move(*step));
    }
    return steps;
  }

  Step flatten{kFlatten, "flatten"};
  Step where{kFilter, "where"};
  Step group_by{kGroup, "group by"};
  Step having{kFilter, "having"};
  Step order_by{kSort, "order by"};
  Step select{kProject, "select"};
  Step window{kLimit, "limit"};
  std::optional<Expr> limit;
  std::optional<Expr> offset;
};

void ReadNamed(Parser& parser, std::vector<Term>& items) {
  do {
    const std::size_t begin = parser.Next();
    Term& item = items.emplace_back(Term{parser.Expression()});
    if (parser.Accept("as")) {
      item.name = parser.ExpectName("a name after 'as'");
    } else if (item.expr.kind == Kind::kAttribute) {
      item.name = item.expr.name;
    } else {
      item.name = Span{begin, parser.end()}.In(parser.source()->text);
    }
  } while (parser.Accept(","));
}

void ReadOrder(Parser& parser, std::vector<Term>& keys) {
  do {
    Term& key = keys.emplace_back(Term{parser.Expression()});
    key.descending = !parser.Accept("asc") && parser.Accept("desc");
  } while (parser.Accept(","));
}

Render ReadRender(Parser& parser) {
  const bool each = parser.Accept("each") || !parser.Accept("all");
  const std::size_t begin = parser.Next();
  std::optional<std::string> page = parser.AcceptPageReference();
  if (!page) parser.FailExpecting("a template, as [[Page]]");
  return {*std::move(page), each, {begin, parser.end()}};
}

bool ReadClause(Parser& parser, Clauses& clauses, Query& query) {
  if (parser.Accept("where")) {
    clauses.where.terms.push_back({parser.Expression()});
  } else if (parser.Accept("having")) {
    clauses.having.terms.push_back({parser.Expression()});
  } else if (parser.Accept("select")) {
    ReadNamed(parser, clauses.select.terms);
  } else if (parser.Accept("flatten")) {
    ReadNamed(parser, clauses.flatten.terms);
  } else if (parser.Accept("group")) {
    parser.Expect("by");
    ReadNamed(parser, clauses.group_by.terms);
  } else if (parser.Accept("order")) {
    parser.Expect("by");
    ReadOrder(parser, clauses.order_by.terms);
  } else if (parser.Accept("limit")) {
    clauses.limit = parser.Expression();
  } else if (parser.Accept("offset")) {
    clauses.offset = parser.Expression();
  } else if (parser.Accept("render")) {
    query.render = ReadRender(parser);
  } else {
    return false;
  }
  return true;
}

[[noreturn]] void FailAtClause(Parser& parser, std::string_view closer) {
  const std::string_view word = parser.PeekWord();
  std::string hint;
  if (word == "sort") {
    hint = "write 'order by'";
  } else if (const auto nearest = NearestName(word, kClauses)) {
    hint = fmt::format("try '{}'", *nearest);
  } else if (!word.empty()) {
    hint =
        "a clause starts with where, order by, select, limit, offset, group by, having, "
        "flatten or render";
  }
  parser.FailExpecting(closer.empty() ? "a clause" : fmt::format("a clause or '{}'", closer),
                       std::move(hint));
}

}  // namespace

bool IsClauseWord(std::string_view word) {
  return word == "as" || word == "asc" || word == "desc" ||
         std::find(kClauses.begin(), kClauses.end(), word) != kClauses.end();
}

std::shared_ptr<const Query> Parser::QueryUpTo(std::string_view closer) {
  const auto query = std::make_shared<Query>();
  query->source = source();
  const std::string_view outer = std::exchange(closer_, closer);
  const bool was_in_query = std::exchange(in_query_, true);
  ReadSource(*this, *query);
  // Off the stack, since queries nest.
  const auto clauses = std::make_unique<Clauses>();
  while (closer.empty() ? !Ahead().empty() : !Accept(closer)) {
    if (!ReadClause(*this, *clauses, *query)) FailAtClause(*this, closer);
  }
  closer_ = outer;
  in_query_ = was_in_query;

  if (!clauses->having.terms.empty() && clauses->group_by.terms.empty()) {
    Fail(clauses->having.terms[0].expr.span,
         {.code = Code::kMisuse,
          .message = "'having' filters groups, but there are none",
          .hint = "write 'where' instead, or add 'group by'"});
  }
  query->steps = clauses->TakeSteps();
  return query;
}

}  // namespace vaultq::syntax
