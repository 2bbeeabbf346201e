#include "parser/dialects/tasks/keys.h"

#include <string>
#include <vector>

#include "parser/syntax/builder.h"

namespace vaultq::syntax::tasks {
namespace {

// How a key's attribute is used: not at all, as it is, or through "sort/KEY" or "heading/KEY".
enum Use { kNo, kAsIs, kCalled };

struct Key {
  std::string_view name;
  std::string_view attribute;
  Use sorts;
  Use groups;
  bool descends = false;
};

// A name comes before those that are its start.
constexpr Key kKeys[] = {
    {"status.type", "statusType", kCalled, kCalled},
    {"status.name", "statusName", kAsIs, kAsIs},
    {"status", "isDone", kAsIs, kCalled},
    {"id", "id", kCalled, kCalled},
    {"priority", "rank", kAsIs, kCalled},
    {"urgency", "exactUrgency", kAsIs, kCalled, true},
    {"due", "dueDate", kCalled, kCalled},
    {"scheduled", "scheduledDate", kCalled, kCalled},
    {"start", "startDate", kCalled, kCalled},
    {"created", "createdDate", kCalled, kCalled},
    {"done", "doneDate", kCalled, kCalled},
    {"cancelled", "cancelledDate", kCalled, kCalled},
    {"happens", "happensDate", kCalled, kCalled},
    {"description", "bareDescription", kCalled, kNo},
    {"path", "file", kAsIs, kCalled},
    {"folder", "folder", kNo, kCalled},
    {"root", "root", kNo, kCalled},
    {"filename", "filename", kAsIs, kCalled},
    {"heading", "heading", kCalled, kCalled},
    {"backlink", "backlink", kNo, kAsIs},
    {"tags", "tags", kNo, kCalled},
    {"tag", "tags", kCalled, kNo},
    {"recurring", "recurrence", kCalled, kCalled},
    {"recurrence", "recurrence", kNo, kCalled},
    {"random", "description", kCalled, kNo},
};

const Key& ReadKey(Cursor& cursor, Use Key::*use, bool (Cursor::*accept)(std::string_view)) {
  std::vector<std::string_view> names;
  for (const Key& key : kKeys) {
    if (key.*use == kNo) continue;
    if ((cursor.*accept)(key.name)) return key;
    names.push_back(key.name);
  }
  cursor.FailExpecting(use == &Key::sorts ? "a key to sort by" : "a key to group by", names);
}

Term TermOf(const Cursor& cursor, const Key& key, Use use, std::string_view prefix, bool reverse) {
  Expr value = cursor.Attribute(key.attribute);
  if (use == kCalled) {
    value = cursor.Call(std::string(prefix).append(key.name), Operands(std::move(value)));
  }
  return {.expr = std::move(value), .descending = key.descends != reverse};
}

}  // namespace

Term ReadSortKey(Cursor cursor) {
  const Key& key = ReadKey(cursor, &Key::sorts, &Cursor::AcceptStart);
  const bool is_whole_word = cursor.Unread().starts_with(' ');
  Term term =
      TermOf(cursor, key, key.sorts, "sort/", is_whole_word && cursor.AcceptStart("reverse"));
  if (key.name == "tag") {
    const double place = is_whole_word ? cursor.AcceptNumber().value_or(1) : 1;
    if (place == 0) cursor.Fail("tags count from 1");
    term.expr.operands.push_back(cursor.Literal(place));
  }
  return term;
}

Term ReadGroupKey(Cursor cursor) {
  const Key& key = ReadKey(cursor, &Key::groups, &Cursor::Accept);
  const bool reverse = cursor.Accept("reverse");
  cursor.ExpectEnd();
  return TermOf(cursor, key, key.groups, "heading/", reverse);
}

}  // namespace vaultq::syntax::tasks
