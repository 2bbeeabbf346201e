// What the rules know of the query or expression that they are looking at, and of the vault.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/run.h"
#include "engine/query/exec/session.h"

namespace vaultq::engine::advice {

// An attribute of the index's objects, as a node reads it: `due`, `lead.since` or `page.due`.
struct Field {
  std::vector<std::string> names;
  std::vector<index::Kind> kinds;
  bool is_of_page = false;  // Of the rows' pages, that is.

  bool Is(std::string_view name) const { return names.size() == 1 && names[0] == name; }
  Value Of(const Object& object) const;
};

// A key of the attribute index that holds a field's values.
struct FieldKey : AttributeKey {
  index::Kind kind;
};

// The name that `node` ends in, if it is an attribute or a member.
std::string_view LastName(const Expr& node);
bool IsBinary(const Expr& node, syntax::BinaryOp op);
// `text` as a query writes it.
std::string Quoted(std::string_view text);

class Review {
 public:
  // Without a query, nothing reads the vault.
  Review(const syntax::Query* query, const Context& context, std::vector<Diagnostic>& warnings);
  // One of a query that is embedded in this.
  Review Of(const syntax::Query& embedded) const { return {&embedded, context_, warnings_}; }

  // The walk.
  void StartStep(const syntax::Step& step);
  void Enter(const Expr& node) { above_.push_back(&node); }
  void Leave() { above_.pop_back(); }
  const std::vector<const Expr*>& above() const { return above_; }  // The nearest is last.
  const syntax::Step* step() const { return step_; }
  bool is_grouped() const { return is_grouped_; }

  const syntax::Query* query() const { return query_; }
  const std::vector<index::Kind>& kinds() const { return kinds_; }
  Reading& reading() const { return SessionOf(context_).reading(); }
  std::string_view TextOf(const Expr& node) const { return node.span.In(source().text); }
  // Whether any node of the query is such.
  bool Has(const std::function<bool(const Expr&)>& is_such) const;
  bool Names(std::string_view name) const;
  // The parts that `and` joins in the query's `where`.
  const std::vector<const Expr*>& conditions() const { return conditions_; }

  // The value of a node that is the same for every row, and plain to work out.
  std::optional<Value> Constant(const Expr& node) const;
  std::optional<Field> FieldOf(const Expr& node) const;
  std::vector<FieldKey> KeysOf(const Field& field) const;
  // Whether it is built into the field's kinds, and no note says otherwise.
  bool IsBuiltIn(const Field& field) const;

  // Whether the object is of the source and meets the conditions, but for those that hold a node
  // for which `is_in_doubt` is true. What is not plain to work out counts as met.
  bool Concerns(const Object& object, const std::function<bool(const Expr&)>& is_in_doubt) const;

  // Says each message once.
  void Warn(Span span, std::string message, std::string hint) const;

 private:
  const syntax::Source& source() const { return query_ ? *query_->source : *context_.scope.source; }
  bool IsBareCall(const Expr& node) const;
  bool IsPlain(const Expr& node, bool may_read_row) const;
  std::optional<Value> TryToEvaluate(const Expr& node, const Row* row) const;
  void AddConditions(const Expr& node);

  const syntax::Query* query_;
  const Context& context_;
  std::vector<Diagnostic>& warnings_;
  std::vector<index::Kind> kinds_;
  std::vector<const Expr*> conditions_;
  const syntax::Step* step_ = nullptr;
  bool is_grouped_ = false;
  std::set<std::string_view> made_names_;  // By the steps so far. They hide attributes.
  std::vector<const Expr*> above_;
};

// Looks among candidates for an object that shows a warning to be due, and reads only so many.
class Witness {
 public:
  Witness(const Review& review, const Field& field, std::function<bool(const Expr&)> is_in_doubt);

  // Takes the object if `shows` is true of it and the query concerns it. False if it is of no use
  // to go on: one was found, or there are too many to rule out, and the first then stands for them.
  bool Offer(index::Kind kind, index::Id id, const std::function<bool(const Object&)>& shows = {});

  const ObjectPtr& object() const { return found_; }
  std::string place() const;  // FILE or FILE:LINE.

 private:
  const Review& review_;
  bool is_of_page_;
  std::function<bool(const Expr&)> is_in_doubt_;
  int offers_left_ = 100;
  ObjectPtr first_;
  ObjectPtr found_;
};

}  // namespace vaultq::engine::advice
