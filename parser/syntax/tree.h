// The one syntax tree that every dialect lowers to. A node says what was written; what that means
// is up to the dialect of its Source.
#pragma once

#include <any>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vaultq/diagnostic.h"
#include "vaultq/dialect.h"
#include "vaultq/layout.h"
#include "vaultq/value.h"

namespace vaultq::syntax {

// The text that a tree was parsed from, in NFC. Spans point into it.
struct Source {
  std::string text;
  std::string file;                    // The page that holds the text, if any.
  Dialect dialect = Dialect::kVaultq;  // Whose meaning the tree has.
  int first_line = 1;                  // The line of `file` on which the text starts.
};

// `diagnostic` with the file, line, column and source line of `span`.
Diagnostic LocatedIn(const Source& source, Span span, Diagnostic diagnostic);

// The negation of a comparison is a kNot around it.
enum class BinaryOp {
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kRemainder,
  kWholeMultiply,  // **
  kWholeDivide,    // //
  kJoin,           // ~
  kEqual,
  kIdentical,
  kMatches,
  kIn,
  kLess,
  kLessEqual,
  kGreater,
  kGreaterEqual,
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
    kMember,       // operands[0].`name`
    kIndex,        // operands[0][operands[1]]
    kNegate,       // -operands[0]
    kNot,          // not operands[0]
    kIsTrue,       // Whether operands[0] is true.
    kAnd,          // Of two or more operands.
    kOr,           // Likewise.
    kElvis,        // The first of two or more operands that is true, else the last.
    kCoalesce,     // operands[0] ?? operands[1]
    kBinary,       // operands[0] `op` operands[1]
    kConditional,  // operands[0] ? operands[1] : operands[2]
    kCall,         // `name`(operands...). Only a front end can write a name that holds a `/`.
    kLambda,       // A function of the parameters that the list `value` names, giving operands[0].
    kParameter,    // The argument `name` of an enclosing lambda; if it got none, operands[0].
    kApply,        // operands[0](the other operands)
    kQuery,        // { `query` }
    kPageText,     // [[`name`]]
    kDefined,      // Whether the name, key or position that operands[0] reads is there.

    // The rest never occur in a query.
    kName,        // The assigned variable `name`, else the attribute, else the host's variable.
                  // With none, null or an error.
    kNameOrCall,  // As kName if there is one, else as kCall. Evaluates the operands either way.
    kPrint,       // The text of operands[0].
    kSequence,    // The operands, each a text or null, one after the other.
    kIf,          // As kConditional, in a template.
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
  std::vector<Expr> operands;  // Every sub-expression but those of `query`.
  std::shared_ptr<const Query> query;
  // On a kAttribute: where the row lacks it, it is the variable `name` (null if unset), and never
  // the bare call of a function.
  bool or_variable = false;
  bool null_safe = false;  // On a name or a step of a path: what is absent is null, never an error.
  Span focus;              // The name or operator that an error points at; if empty, `span`.
  std::size_t depth = 1;   // Of the tree from here down, as parsed.
};

// Whether `expr` is a call that stands for an aggregate where a query has groups.
bool IsAggregate(const Expr& expr);

// One of the expressions of a step.
struct Term {
  Expr expr;
  std::string name;  // What a projection, group or flatten calls the value.
  bool descending = false;
};

// What a query does to the rows that its source, or the step before, gives.
struct Step {
  enum class Kind {
    kFilter,   // Keeps those for which each term is true.
    kFlatten,  // Makes one for each item of the first term, of those for the second, and so on.
    kGroup,    // Makes one of all that agree in the terms, in the order first seen.
    kSort,     // Stable.
    kProject,  // Makes each a map of the terms.
    kLimit,    // Keeps a range. The terms, named "limit" and "offset", are evaluated once.
  };

  Kind kind = Kind::kFilter;
  std::string_view keyword;  // As `explain` and errors call it; a string literal.
  std::vector<Term> terms;
};

struct Render {
  std::string page;
  bool each = true;
  Span span;
};

struct Query {
  std::shared_ptr<const Source> source;
  std::string from;  // A kind, a tag or "full-text".
  Span from_span;
  std::vector<Step> steps;
  std::optional<Render> render;
  Layout layout;     // Where the dialect arranges the result itself.
  std::any details;  // All else that the dialect needs to know of it then.

  const Step* Find(Step::Kind kind) const;  // The first such step, or null.
};

// A whole expression or template. A template is an expression whose value is its text.
struct Program {
  std::shared_ptr<const Source> source;
  Expr root;
};

// Calls `visit` on each expression that is directly a part of `query`.
template <typename Visit>
void ForEachClause(const Query& query, Visit visit) {
  for (const Step& step : query.steps) {
    for (const Term& term : step.terms) visit(term.expr);
  }
}

// A compact form without positions, such as "(and (not done) (= owner \"bo\"))". Two trees mean
// the same if their dumps are equal.
std::string Dump(const Expr& expr);
std::string Dump(const Query& query);

}  // namespace vaultq::syntax
