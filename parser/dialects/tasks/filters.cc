#include "parser/dialects/tasks/filters.h"

#include <algorithm>
#include <array>
#include <string>

#include "parser/dialects/tasks/vocabulary.h"
#include "parser/syntax/builder.h"
#include "parser/text/unicode.h"
#include "parser/value/javascript_pattern.h"
#include "parser/value/regex.h"

namespace vaultq::syntax::tasks {
namespace {

struct Subject {
  std::string_view words;
  std::string_view attribute;
};

// `is [not] ...`, `has ...` and `no ...`.
constexpr Subject kStates[] = {
    {"recurring", "recurrence"}, {"blocked", "isBlocked"}, {"blocking", "isBlocking"}};
constexpr Subject kPossessions[] = {
    {"id", "id"},
    {"depends on", "dependsOn"},
    {"tag", "tags"},
    {"tags", "tags"},
    {"due date", "dueDate"},
    {"scheduled date", "scheduledDate"},
    {"start date", "startDate"},
    {"created date", "createdDate"},
    {"done date", "doneDate"},
    {"cancelled date", "cancelledDate"},
    {"happens date", "happensDates"},
};
constexpr Subject kTexts[] = {
    {"description", "bareDescription"},
    {"heading", "heading"},
    {"id", "id"},
    {"recurrence", "recurrence"},
    {"status.name", "statusName"},
    {"path", "file"},
    {"root", "root"},
    {"folder", "folder"},
    {"filename", "filename"},
    {"tag", "tags"},
    {"tags", "tags"},
};
constexpr Subject kDays[] = {
    {"due", "dueDate"},          {"scheduled", "scheduledDate"}, {"starts", "startDate"},
    {"done", "doneDate"},        {"created", "createdDate"},     {"cancelled", "cancelledDate"},
    {"happens", "happensDates"},
};

const Subject* AcceptSubject(Cursor& cursor, std::span<const Subject> subjects) {
  for (const Subject& subject : subjects) {
    if (cursor.Accept(subject.words)) return &subject;
  }
  return nullptr;
}

Expr Has(const Cursor& cursor, std::string_view attribute) {
  return cursor.Node(Kind::kIsTrue, Operands(cursor.Attribute(attribute)));
}

Expr Compare(const Cursor& cursor, std::string_view attribute, BinaryOp op, Value value) {
  return cursor.Binary(op, cursor.Attribute(attribute), cursor.Literal(std::move(value)));
}

Expr ReadPresence(Cursor& cursor, bool negated, std::span<const Subject> subjects) {
  const Subject* subject = AcceptSubject(cursor, subjects);
  if (!subject) {
    std::vector<std::string_view> choices;
    for (const Subject& choice : subjects) choices.push_back(choice.words);
    cursor.FailExpecting("what to test", choices);
  }
  return cursor.NotIf(negated, Has(cursor, subject->attribute));
}

Expr ReadStatusType(Cursor& cursor) {
  if (!cursor.Accept("is")) cursor.FailExpecting("'is' or 'is not'");
  const bool negated = cursor.Accept("not");
  const std::optional<std::size_t> type = cursor.AcceptOneOf(kStatusTypes);
  if (!type) cursor.FailExpecting("a type of status", kStatusTypes);
  return cursor.NotIf(negated,
                      Compare(cursor, "statusType", BinaryOp::kEqual, kStatusTypes.at(*type)));
}

Expr ReadPriority(Cursor& cursor) {
  cursor.Accept("is");
  const BinaryOp op = cursor.Accept("above")   ? BinaryOp::kLess
                      : cursor.Accept("below") ? BinaryOp::kGreater
                                               : BinaryOp::kEqual;
  const bool negated = op == BinaryOp::kEqual && cursor.Accept("not");
  const std::optional<std::size_t> rank = cursor.AcceptOneOf(kPriorities);
  if (!rank) cursor.FailExpecting("a priority", kPriorities);
  return cursor.NotIf(negated, Compare(cursor, "rank", op, *rank));
}

Value ReadRegex(Cursor& cursor) {
  const std::string_view text = Trim(cursor.ExpectRest("a regex"));
  const std::size_t last = text.rfind('/');
  if (!text.starts_with('/') || last < 2) {
    cursor.For(text).Fail("expected a regex between slashes",
                          "write it as /pattern/ or /pattern/i");
  }
  const std::string_view flags = text.substr(last + 1);
  const auto is_repeated = [flags](char flag) { return std::ranges::count(flags, flag) > 1; };
  if (flags.find_first_not_of("gimsu") != std::string_view::npos ||
      std::ranges::any_of(flags, is_repeated)) {
    cursor.For(flags).Fail("invalid flags of a regex", "they are g, i, m, s and u, each once");
  }
  auto regex = Regex::Compile(FromJavaScriptPattern(text.substr(1, last - 1), flags),
                              Regex::Case::kRespect, cursor.limits());
  if (!regex) cursor.For(text).Fail(regex.error());
  return Value(*std::move(regex));
}

Expr ReadTextFilter(Cursor& cursor, std::string_view attribute) {
  // Each is followed by its negation. Only tags take the plural.
  constexpr std::array<std::string_view, 6> kOperators = {"regex matches", "regex does not match",
                                                          "includes",      "does not include",
                                                          "include",       "do not include"};
  const auto operators = std::span(kOperators).first(attribute == "tags" ? 6 : 4);
  const std::optional<std::size_t> op = cursor.AcceptOneOf(operators);
  if (!op) cursor.FailExpecting("a test of text", operators);
  const bool negated = *op % 2 == 1;
  if (*op < 2) {
    return cursor.NotIf(negated, Compare(cursor, attribute, BinaryOp::kMatches, ReadRegex(cursor)));
  }
  Expr sought = cursor.Literal(ToLower(cursor.ExpectRest("the text to look for")));
  return cursor.NotIf(negated, cursor.Call("filter/includes", Operands(cursor.Attribute(attribute),
                                                                       std::move(sought))));
}

Expr ReadDateFilter(Cursor& cursor, const Subject& subject) {
  constexpr std::array<std::string_view, 8> kOperators = {
      "on or before", "in or before", "on or after", "in or after", "before", "after", "on", "in"};
  const std::optional<std::size_t> op = cursor.AcceptOneOf(kOperators);
  const std::string_view when = Trim(cursor.ExpectRest("a date"));
  Expr days = cursor.For(when).Call(
      std::string(kDaysFunction),
      Operands(cursor.Literal(op ? kOperators.at(*op) : "on"), cursor.Literal(when)));
  Expr test = cursor.Binary(BinaryOp::kIn, cursor.Attribute(subject.attribute), std::move(days));
  if (subject.words != "starts") return test;
  return cursor.Node(Kind::kOr,
                     Operands(cursor.NotIf(true, Has(cursor, subject.attribute)), std::move(test)));
}

std::optional<Expr> ReadStart(Cursor& cursor) {
  if (cursor.AcceptAll("done")) return Has(cursor, "isDone");
  if (cursor.Accept("not done")) return cursor.NotIf(true, Has(cursor, "isDone"));
  if (cursor.Accept("exclude sub-items")) return cursor.NotIf(true, Has(cursor, "isSubItem"));
  if (cursor.Accept("status.type")) return ReadStatusType(cursor);
  if (cursor.Accept("priority")) return ReadPriority(cursor);
  if (cursor.Accept("is")) return ReadPresence(cursor, cursor.Accept("not"), kStates);
  if (cursor.Accept("has")) return ReadPresence(cursor, false, kPossessions);
  if (cursor.Accept("no")) return ReadPresence(cursor, true, kPossessions);
  for (const std::string_view date : kDates) {
    if (!cursor.AcceptAll(std::string(date) + " date is invalid")) continue;
    return Compare(cursor, std::string(date) + "Date", BinaryOp::kEqual, kInvalidDate);
  }
  if (const Subject* text = AcceptSubject(cursor, kTexts)) {
    return ReadTextFilter(cursor, text->attribute);
  }
  if (const Subject* date = AcceptSubject(cursor, kDays)) return ReadDateFilter(cursor, *date);
  return std::nullopt;
}

}  // namespace

std::optional<Expr> ReadFilter(Cursor cursor) {
  RefuseJavaScript(cursor);
  std::optional<Expr> filter = ReadStart(cursor);
  if (filter) cursor.ExpectEnd();
  return filter;
}

void RefuseJavaScript(Cursor cursor) {
  constexpr std::array<std::string_view, 4> kVerbs = {"filter", "sort", "group", "view columns"};
  if (cursor.AcceptOneOf(kVerbs) && cursor.Accept("by function")) {
    cursor.Fail({.code = Code::kMisuse,
                 .message = "this instruction runs JavaScript, which is not supported"});
  }
}

void FailUnknown(Cursor cursor, std::string_view expected) {
  constexpr Advice kAdvice[] = {
      {"status", "write 'done', 'not done', 'status.type is TYPE' or 'status.name includes TEXT'"},
      {"start", "write 'starts', as in 'starts before tomorrow'"},
      {"not", "write 'not done', or 'NOT (FILTER)' with NOT in capitals"},
      {"urgency", "tasks can only be sorted and grouped by urgency"},
      {"preset", "write 'preset NAME' on a line of its own, or '{{preset.NAME}}' within one"},
      {"sort", "write 'sort by KEY' on a line of its own"},
      {"group", "write 'group by KEY' on a line of its own"},
  };
  for (const Advice& advice : kAdvice) {
    if (!cursor.Accept(advice.token)) continue;
    cursor.Fail("expected " + std::string(expected), std::string(advice.hint));
  }
  std::vector<std::string_view> starts = {"status.type", "priority", "has",    "no",    "is",
                                          "exclude",     "sort",     "group",  "limit", "show",
                                          "hide",        "preset",   "explain"};
  for (const Subject& subject : kTexts) starts.push_back(subject.words);
  for (const Subject& subject : kDays) starts.push_back(subject.words);
  cursor.FailExpecting(expected, starts);
}

}  // namespace vaultq::syntax::tasks
