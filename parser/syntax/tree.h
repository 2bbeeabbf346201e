// The one syntax tree that every dialect lowers to. Where dialects differ in meaning, the
// difference is spelled out in a node, so nothing downstream asks which dialect it came from.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/dialect.h"
#include "vaultq/value.h"

namespace vaultq::syntax {

// The text that a tree was parsed from, in NFC. Spans point into it.
struct Source {
  std::string text;
  std::string file;                    // The page that holds the text, if any.
  Dialect dialect = Dialect::kVaultq;  // Only for parsing text that the tree builds as it runs.
  int first_line = 1;                  // The line of `file` on which the text starts.
};

// `diagnostic` with the file, line, column and source line of `span`.
Diagnostic LocatedIn(const Source& source, Span span, Diagnostic diagnostic);

// Which values count as true.
enum class Truth {
  kPlain,         // All but null, false, 0, NaN and "".
  kNonEmpty,      // As kPlain, less empty lists and maps.
  kNonNull,       // All but null and false.
  kPresent,       // All but null, false and "".
  kNonEmptyList,  // As kPlain, less empty lists.
};

enum class BinaryOp {
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kRemainder,
  kJoin,
  // Their negations are a kNot around them.
  kLooseEqual,
  kStrictEqual,
  kMatches,
  kIn,
  kLess,
  kLessEqual,
  kGreater,
  kGreaterEqual,

  // Arithmetic on StrictNumber of each operand, rounded to 15 digits. It fails where that does,
  // and on a zero divisor. The last two round their operands and result to integers.
  kDecimalAdd,
  kDecimalSubtract,
  kDecimalMultiply,
  kDecimalDivide,
  kDecimalRemainder,
  kRoundedMultiply,
  kRoundedDivide,
  kBracketedJoin,  // Joins texts in TextStyle::kBracketed.
  // As numbers if both have a StrictNumber (null is 0), else as texts in TextStyle::kBracketed.
  kCoercedEqual,
  kCoercedIn,  // kCoercedEqual to a list's item, a map's value, or any other value itself.
  kCoercedLess,
  kCoercedLessEqual,
  kCoercedGreater,
  kCoercedGreaterEqual,

  // Numbers only, and no zero divisor; but kTypedAdd joins texts if either operand is one.
  kTypedAdd,
  kTypedSubtract,
  kTypedMultiply,
  kTypedDivide,
  kTypedRemainder,
  // False with a null; else an error unless both are numbers, texts or booleans.
  kTypedLess,
  kTypedLessEqual,
  kTypedGreater,
  kTypedGreaterEqual,
};

// How `x.name` and `x[k]` treat what is not there.
enum class Access {
  kLenient,   // It is null.
  kByText,    // It is null. Keys and positions go by their text, and `list.name` is not a list.
  kStrict,    // It is an error, but for a key that a map lacks.
  kNullSafe,  // As kStrict, with null for each error.
};

// How a value is written as text.
enum class TextStyle {
  kMarkdown,       // Maps as a table, other lists as "- item" lines, null as nothing.
  kBracketed,      // [1, null, a] and {k=v}; null itself as nothing.
  kBracketedNull,  // Likewise, but null is always "null".
  kJson,           // A text as it is, null as nothing, all else as JSON.
};

// A call may name a variant of a function, as "upper/strict", or a function that only a front end
// calls, as "wildcard/test". Nobody can write such a name. A strict variant takes null as "" or 0
// rather than giving null, and writes lists in TextStyle::kBracketed.
inline constexpr std::string_view kStrictVariant = "/strict";
inline std::string_view BaseName(std::string_view name) { return name.substr(0, name.find('/')); }

struct Query;

struct Expr {
  enum class Kind {
    kLiteral,      // `value`
    kList,         // [operands...]
    kMap,          // {operands[0]: operands[1], ...}
    kCurrent,      // .
    kOuter,        // @outer
    kAttribute,    // `name` of the current object
    kVariable,     // @`name`
    kMember,       // operands[0].`name`, by `access`
    kIndex,        // operands[0][operands[1]], by `access`
    kNegate,       // -operands[0]
    kNot,          // Whether operands[0] is false by `truth`.
    kIsTrue,       // Whether operands[0] is true by `truth`.
    kAnd,          // The first of two or more operands that is false by `truth`, else the last.
    kOr,           // The first of two or more operands that is true by `truth`, else the last.
    kCoalesce,     // operands[0] ?? operands[1]
    kBinary,       // operands[0] `op` operands[1]
    kConditional,  // operands[0] ? operands[1] : operands[2], by `truth`
    kCall,         // `name`(operands...)
    kQuery,        // { `query` }
    kPageText,     // [[`name`]]
    kDefined,      // Whether the name, key or position that operands[0] reads is there.

    // The rest never occur in a query.
    kName,        // The assigned variable `name`, else the attribute, else the host's variable.
                  // With none, null; or an error if `access` is kStrict.
    kNameOrCall,  // As kName if there is one, else as kCall. Evaluates the operands either way.
    kPrint,       // The text of operands[0], in `style`.
    kSequence,    // The operands, each a text or null, one after the other.
    kEach,        // operands[1] for each item of operands[0], as @`name` or with no name as `.`.
    kLet,         // operands[1] with operands[0] as @`name`.
    kFor,         // operands[1] for each item of operands[0], assigning it to `name`, its key to
                  // the variable that `value` names, if any, and the progress to "loop".
    kAssign,      // Null; assigns operands[0] to `name`.
    kKeep,        // As kAssign, and the variable outlives its kScope.
    kScope,       // operands[0], whose assignments end with it.
    kFail,        // An error whose message is operands[0].
  };

  Kind kind = Kind::kLiteral;
  Span span;
  std::string name;
  Value value;
  BinaryOp op = BinaryOp::kAdd;
  Truth truth = Truth::kPlain;
  Access access = Access::kLenient;
  std::vector<Expr> operands;  // Every sub-expression but those of `query`.
  std::shared_ptr<const Query> query;
  TextStyle style = TextStyle::kMarkdown;
  // On a kAttribute: where the row lacks it, it is the variable `name` (null if unset), and never
  // the bare call of a function.
  bool or_variable = false;
  bool checked_late = false;  // On a kCall: a wrong name or count is an error only if evaluated.
  Span focus;                 // The name or operator that an error points at; if empty, `span`.
  std::size_t depth = 1;      // Of the tree from here down, as parsed.
};

// Whether `expr` is a call that stands for an aggregate where a query has groups.
bool IsAggregate(const Expr& expr);

// `expr as name`. Without `as`, the name is the attribute's, or else the expression's text.
struct Named {
  Expr expr;
  std::string name;
};

struct OrderKey {
  Expr expr;
  bool descending = false;
};

struct Render {
  std::string page;
  bool each = true;
  Span span;
};

// The clauses of a query. A row passes `where` and `having` if each is true by Truth::kPlain; a
// dialect with another rule wraps them in kIsTrue.
struct Query {
  std::shared_ptr<const Source> source;
  std::string from;  // A kind, a tag or "full-text".
  Span from_span;
  std::vector<Named> flatten;
  std::vector<Expr> where;
  std::vector<Named> group_by;
  std::vector<Expr> having;
  std::vector<OrderKey> order_by;
  std::vector<Named> select;
  std::optional<Expr> limit;
  std::optional<Expr> offset;
  std::optional<Render> render;
};

// A whole expression or template. A template is an expression whose value is its text.
struct Program {
  std::shared_ptr<const Source> source;
  Expr root;
};

// Calls `visit` on each expression that is directly a part of `query`.
template <typename Visit>
void ForEachClause(const Query& query, Visit visit) {
  for (const auto* clause : {&query.flatten, &query.group_by, &query.select}) {
    for (const Named& named : *clause) visit(named.expr);
  }
  for (const Expr& condition : query.where) visit(condition);
  for (const Expr& condition : query.having) visit(condition);
  for (const OrderKey& key : query.order_by) visit(key.expr);
  if (query.limit) visit(*query.limit);
  if (query.offset) visit(*query.offset);
}

// A compact form without positions, such as "(and (not done) (= owner \"bo\"))". Two trees mean
// the same if their dumps are equal.
std::string Dump(const Expr& expr);
std::string Dump(const Query& query);

}  // namespace vaultq::syntax
