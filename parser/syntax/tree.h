// The one syntax tree that every dialect lowers to. Where dialects differ in meaning, the
// difference is spelled out in a node, so nothing downstream asks which dialect it came from.
#pragma once

#include <memory>
#include <optional>
#include <string>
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
};

// Which values count as true.
enum class Truth {
  kPlain,     // All but null, false, 0, NaN and "".
  kNonEmpty,  // As kPlain, less empty lists and maps.
  kNonNull,   // All but null and false.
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
};

// How `x.name` and `x[k]` treat what is not there.
enum class Access {
  kLenient,  // It is null.
};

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
};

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
