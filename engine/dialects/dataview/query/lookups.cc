#include "engine/dialects/dataview/query/lookups.h"

#include <algorithm>

#include "engine/dialects/dataview/functions/library.h"
#include "engine/dialects/dataview/pages/records.h"
#include "engine/dialects/dataview/pages/sources.h"
#include "engine/dialects/dataview/values/types.h"
#include "engine/language/run.h"
#include "parser/dialects/dataview/lowering.h"
#include "parser/text/unicode.h"

namespace vaultq::engine::dataview {
namespace {

using index::Bounds;
using index::Lookup;
using syntax::BinaryOp;
using syntax::Expr;
using Kind = Expr::Kind;
using namespace syntax::dataview;

// NAME, if `expr` is `file.NAME`; else empty.
std::string_view FileFieldIn(const Expr& expr) {
  if (expr.kind != Kind::kMember) return {};
  const Expr& object = expr.operands[0];
  return object.kind == Kind::kAttribute && object.name == "file" ? expr.name : std::string_view();
}

bool IsString(const Expr& expr) {
  const std::string_view field = FileFieldIn(expr);
  return field == "name" || field == "path" || field == "folder" || field == "ext" ||
         (expr.kind == Kind::kLiteral && expr.value.is_text());
}

class Narrower {
 public:
  Narrower(bool of_tasks, const Context& context) : of_tasks_(of_tasks), context_(context) {}

  std::optional<Lookup> Test(const Expr& test) const {
    if (test.kind == Kind::kCall && test.name.starts_with("from/")) return Source(test);
    // A task's own field `file` hides its page's, and then what CanFail says of it does not hold.
    if (of_tasks_ && links().view().HasKey(TaskFieldKey("file"))) return std::nullopt;
    if (test.kind == Kind::kNot) return Negation(test.operands[0]);
    if (test.kind == Kind::kBinary) return Comparison(test);
    if (test.kind == Kind::kCall) return test.operands.size() == 2 ? Call(test) : std::nullopt;
    if (const std::optional<Bounds> statuses = Statuses(test, true)) return OfStatus(*statuses);
    return Within(test, NotNull());
  }

 private:
  Links& links() const { return LinksOf(context_); }

  std::optional<Lookup> Source(const Expr& call) const {
    const Value& argument = call.operands[0].value;
    if (call.name == kFromFolder) return Sources::InFolder(argument.text());
    if (call.name == kFromTag) return Sources::WithTag(argument.text());
    if (call.name == kFromLink) return SourcesOf(context_).LinkingTo(argument.link());
    if (call.name == kFromOutgoing) return SourcesOf(context_).LinkedFrom(argument.link());
    return std::nullopt;
  }

  // The rows whose `subject` has an entry within `bounds`. One that lacks it has none.
  std::optional<Lookup> Within(const Expr& subject, const Bounds& bounds) const {
    if (FileFieldIn(subject) == "day") return FilesWith(kDayKey, bounds);
    if (subject.kind != Kind::kAttribute || subject.name == "file") return std::nullopt;
    if (of_tasks_ && IsBuiltIntoItems(subject.name)) return std::nullopt;
    // Where a row lacks the field, these are not null.
    if (subject.name == "this" || subject.name == kId ||
        context_.run.environment().variables.Find(subject.name)) {
      return std::nullopt;
    }
    Lookup of_page = FilesWith(FieldKey(subject.name), bounds);
    if (!of_tasks_) return of_page;
    return Lookup{.kind = Lookup::Kind::kAny,
                  .parts = {{.key = TaskFieldKey(subject.name), .bounds = bounds}, of_page}};
  }

  bool IsTasks(const Expr& expr, std::string_view field) const {
    return of_tasks_ && expr.kind == Kind::kAttribute && expr.name == field;
  }

  // The statuses with which `flag` can have that truth.
  std::optional<Bounds> Statuses(const Expr& flag, bool truth) const {
    const std::string after(index::kAfterTexts);
    if (IsTasks(flag, "checked") && !truth) return Bounds::Text(" ");
    if (IsTasks(flag, "checked")) return Bounds{.texts = {{"", "\x1F"}, {"!", after}}};
    if (IsTasks(flag, "completed") && !truth) {
      return Bounds{.texts = {{"", "W"}, {"Y", "w"}, {"y", after}}};
    }
    if (IsTasks(flag, "completed") || (IsTasks(flag, "fullyCompleted") && truth)) {
      return Bounds{.texts = {{"X", "X"}, {"x", "x"}}};
    }
    return std::nullopt;
  }

  static Lookup OfStatus(Bounds bounds) {
    return {.key = std::string(kStatusKey), .bounds = std::move(bounds)};
  }

  std::optional<Lookup> Negation(const Expr& test) const {
    if (const std::optional<Bounds> statuses = Statuses(test, false)) return OfStatus(*statuses);
    const bool is_null_test = test.kind == Kind::kBinary && test.op == BinaryOp::kEqual &&
                              test.operands[1].kind == Kind::kLiteral &&
                              test.operands[1].value.is_null();
    return is_null_test ? Within(test.operands[0], NotNull()) : std::nullopt;
  }

  // Null is less than everything, so `due < x` also holds for the rows that have no entry.
  std::optional<Lookup> Comparison(const Expr& test) const {
    const bool is_mirrored = test.operands[0].kind == Kind::kLiteral;
    const Expr& subject = test.operands[is_mirrored ? 1 : 0];
    const Expr& constant = test.operands[is_mirrored ? 0 : 1];
    if (constant.kind != Kind::kLiteral || constant.value.is_null()) return std::nullopt;
    if (test.op == BinaryOp::kEqual) return Equality(subject, constant.value);
    const bool is_at_least =
        is_mirrored ? test.op == BinaryOp::kLess || test.op == BinaryOp::kLessEqual
                    : test.op == BinaryOp::kGreater || test.op == BinaryOp::kGreaterEqual;
    return is_at_least ? Within(subject, AtLeast(constant.value)) : std::nullopt;
  }

  std::optional<Lookup> Equality(const Expr& subject, const Value& value) const {
    const std::string_view field = FileFieldIn(subject);
    if (value.is_text()) {
      const Bounds text = Bounds::Text(value.text());
      if (field == "name") return FilesWith(kNameKey, text);
      if (field == "path" || IsTasks(subject, "path")) return FilesWith(kPathKey, text);
      if (field == "folder") return Sources::InFolder(value.text());
      if (IsTasks(subject, "status")) return OfStatus(text);
    }
    if (field == "link") return Reached({&value, 1});
    if (const auto statuses = Statuses(subject, IsTrue(value))) return OfStatus(*statuses);
    return Within(subject, EqualTo(Resolved(value)));
  }

  std::optional<Lookup> Call(const Expr& call) const {
    const Expr& whole = call.operands[0];
    const Expr& part = call.operands[1];
    if (call.name == "startswith" && IsString(part) && part.kind == Kind::kLiteral) {
      const std::string_view field = FileFieldIn(whole);
      if (!IsString(whole) || field.empty() || field == "ext") return std::nullopt;
      return FilesWith(field == "name" ? kNameKey : kPathKey, Bounds::Prefix(part.value.text()));
    }
    if (call.name != "contains" && call.name != "icontains" && call.name != "econtains") return {};
    if (whole.kind == Kind::kLiteral && whole.value.is_list() && FileFieldIn(part) == "link") {
      return Reached(whole.value.list());
    }
    // An array of parts gives an array of answers, which is true.
    if (part.kind != Kind::kLiteral || part.value.is_null() || part.value.is_list()) return {};
    const std::string_view field = FileFieldIn(whole);
    if (field == "tags" || field == "etags" || IsTasks(whole, "tags")) return Tagged(part.value);
    if (field == "outlinks" && TypeOf(part.value) == Type::kLink) {
      return SourcesOf(context_).LinkingTo(part.value.link());
    }
    return Within(whole, Containing(Resolved(part.value)));
  }

  // The pages with a tag that `part` is a part of.
  std::optional<Lookup> Tagged(const Value& part) const {
    // Beyond ASCII, folding and lower-casing differ.
    if (!part.is_text() || FoldCase(part.text()) != ToLower(part.text())) return std::nullopt;
    const std::string wanted = FoldCase(part.text());
    std::set<std::string> tags;
    for (const std::string& tag : links().view().TextsOf(kTagKey)) {
      if (FindText(tag, wanted) != std::string::npos) tags.insert(tag);
    }
    return FilesWithOneOf(kTagKey, tags);
  }

  // The pages whose own link can be one of `values`.
  std::optional<Lookup> Reached(std::span<const Value> values) const {
    std::set<std::string> paths;
    for (const Value& value : values) {
      if (TypeOf(value) != Type::kLink) return std::nullopt;
      paths.insert(links().Resolved(value.link().path));
    }
    return FilesWithOneOf(kPathKey, paths);
  }

  Value Resolved(const Value& value) const {
    return TypeOf(value) == Type::kLink ? FileLink(links().Resolved(value.link().path)) : value;
  }

  bool of_tasks_;
  const Context& context_;
};

}  // namespace

bool CanFail(const Expr& node) {
  switch (node.kind) {
    case Kind::kMember: {
      // Only a string has no members.
      const Expr& object = node.operands[0];
      return FileFieldIn(node).empty() && (FileFieldIn(object).empty() || IsString(object));
    }
    case Kind::kBinary:
      return node.op < BinaryOp::kEqual;
    case Kind::kCall:
      if (node.name == "startswith" || node.name == "endswith") {
        return node.operands.size() != 2 || !std::ranges::all_of(node.operands, IsString);
      }
      return !NeverFails(node.name, node.operands.size());
    default:
      return true;
  }
}

std::optional<Lookup> LookupFor(const Expr& test, bool of_tasks, const Context& context) {
  std::optional<Lookup> lookup = Narrower(of_tasks, context).Test(test);
  // All entries but those of links are on the page's own record.
  if (lookup && !of_tasks && lookup->kind == Lookup::Kind::kFiles && lookup->key != kLinkKey) {
    lookup->kind = Lookup::Kind::kRecords;
  }
  return lookup;
}

}  // namespace vaultq::engine::dataview
