// The inside of an Evaluator: one run's state, and the walk over a tree. Expressions are in
// run.cc, names and paths in paths.cc, calls in calls.cc, lambdas in lambdas.cc, and templates in
// statements.cc and nested.cc.
#pragma once

#include <array>
#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>

#include "engine/language/evaluator.h"
#include "engine/language/member_cache.h"
#include "engine/language/text_cache.h"
#include "parser/diagnostics.h"
#include "parser/dialects/parse.h"
#include "parser/value/regex.h"

namespace vaultq::engine {

using syntax::Expr;

// Throws `error` at the place of `expr`, unless it has a place already.
[[noreturn]] void FailAt(const Expr& expr, const Scope& scope, Diagnostic error);

// The result of `action`, whose failure is given the place of `expr`.
template <typename Action>
auto Placed(const Expr& expr, const Scope& scope, Action action) {
  try {
    return action();
  } catch (const Failure& failure) {
    FailAt(expr, scope, failure.diagnostic());
  }
}

// Whether `failure` is about the values at hand, and so would not arise for a row that is never
// looked at. The other errors end the run wherever they arise.
inline bool IsAboutValues(const Failure& failure) {
  const Code code = failure.diagnostic().code;
  return code != Code::kIndex && code != Code::kVault && code != Code::kCancelled &&
         code != Code::kLimit;
}

class Run {
 public:
  explicit Run(Environment environment) : environment_(std::move(environment)) {}

  const Environment& environment() const { return environment_; }
  const Limits& limits() const { return environment_.limits; }
  MemberCache& members() { return members_; }
  Notes& notes() const { return environment_.notes; }
  void CheckCancelled() const {
    if (environment_.check_cancelled) environment_.check_cancelled();
  }

  const Meaning& MeaningOf(const Scope& scope) {
    const Dialect dialect = scope.source ? scope.source->dialect : Dialect::kVaultq;
    if (meaning_ == nullptr || dialect != dialect_) {
      meaning_ = &environment_.functions.In(dialect).meaning;
      dialect_ = dialect;
    }
    return *meaning_;
  }

  Value Evaluate(const Expr& expr, const Scope& scope);
  // Calls a value of Type::kFunction. Arguments that it has no parameter for are ignored.
  Value Apply(const Value& function, std::span<const Value> arguments);
  Value Apply(const Value& function, std::initializer_list<Value> arguments) {
    return Apply(function, std::span(arguments.begin(), arguments.size()));
  }
  Value Invoke(const Expr& expr, const Scope& scope, std::span<const Value> arguments);
  std::string RenderRows(const syntax::Query& query, List rows);

  // These take code as text, in the dialect of `scope`, and parse each text once.
  std::string RenderText(const std::string& text, Value current, const Scope& scope);
  Value RunQueryText(const std::string& text, const Scope& scope);
  std::shared_ptr<const Regex> CompileRegex(const std::string& pattern, Regex::Case letter_case);

 private:
  using Variables = std::unordered_map<std::string, Value>;
  class Binding;
  struct Subject;

  // Raises a counter for as long as it lives.
  class Level {
   public:
    Level(std::size_t& counter, std::size_t cost) : counter_(counter), cost_(cost) {
      counter += cost;
    }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { counter_ -= cost_; }

   private:
    std::size_t& counter_;
    std::size_t cost_;
  };

  // The frames of the query executor weigh about as much as this many of ours.
  static constexpr std::size_t kQueryCost = 8;

  // One level of recursion. Templates nest, and expressions within each, so that the two limits
  // would multiply; a shared allowance bounds the stack instead.
  Level Descend(const Expr& expr, const Scope& scope, std::size_t cost = 1) {
    constexpr std::size_t kAllowance = 8;  // In multiples of Limits::syntax_depth.
    if (depth_ / kAllowance >= limits().syntax_depth) FailTooDeep(expr, scope);
    return {depth_, cost};
  }
  [[noreturn]] void FailTooDeep(const Expr& expr, const Scope& scope) const;
  // One more template or query that another runs.
  Level Nest();

  // The value of `expr` if it is stored somewhere, which lasts until more is evaluated; else null.
  const Value* Held(const Expr& expr, const Scope& scope) const;
  // As Evaluate, but without copying a value that is held, since a text may be large.
  const Value& Borrow(const Expr& expr, const Scope& scope, Value& storage) {
    const Value* held = Held(expr, scope);
    return held ? *held : storage = Evaluate(expr, scope);
  }
  bool Test(const Expr& expr, const Scope& scope);
  Value Not(const Expr& expr, const Scope& scope);
  Value Negate(const Expr& expr, const Scope& scope);
  Value Binary(const Expr& expr, const Scope& scope);
  Value Junction(const Expr& expr, const Scope& scope);
  Value Chain(const Expr& expr, const Scope& scope);
  List EvaluateOperands(const Expr& expr, const Scope& scope);
  Value Collection(const Expr& expr, const Scope& scope);
  Value FromNotes(const Expr& expr, const Scope& scope);

  // What a name or a step of a path reads; nothing if it is absent.
  std::optional<Value> FindName(const Expr& expr, const Scope& scope);
  const Value* FindVariable(const std::string& name) const;
  Value ReadName(const Expr& expr, const Scope& scope);
  Value ReadStep(const Expr& step, const Scope& scope);
  bool IsDefined(const Expr& expr, const Scope& scope);
  std::optional<Value> FindStep(const Expr& step, const Subject& subject, const Value& key,
                                const Scope& scope);
  Value TakeStep(const Expr& step, const Subject& subject, const Scope& scope);
  Subject Resolve(const Expr& expr, const Scope& scope);
  const Row* CurrentPage();

  Value CallNode(const Expr& expr, const Scope& scope);
  Value NameOrCall(const Expr& expr, const Scope& scope);

  Value MakeLambda(const Expr& expr, const Scope& scope);
  Value ReadParameter(const Expr& expr, const Scope& scope);
  Value ApplyNode(const Expr& expr, const Scope& scope);

  void Write(const Expr& expr, const Scope& scope, std::string& out);
  void WriteEach(const Expr& expr, const Scope& scope, std::string& out);
  void WriteFor(const Expr& expr, const Scope& scope, std::string& out);
  void WriteScoped(const Expr& expr, const Scope& scope, std::string& out);
  void Assign(const Expr& expr, const Scope& scope);

  ParseOptions OptionsFor(Dialect dialect, std::vector<Diagnostic>& warnings) const;
  void Warn(std::vector<Diagnostic>& warnings) const;
  std::shared_ptr<const syntax::Program> ParseNested(std::string_view text, Dialect dialect,
                                                     std::string file, std::string_view ending);

  Environment environment_;
  const Meaning* meaning_ = nullptr;  // That of `dialect_`, the one last asked for.
  Dialect dialect_ = Dialect::kVaultq;
  Variables assigned_;  // By the templates that are running. They hide the host's.
  std::optional<RowPtr> page_;
  std::size_t depth_ = 0;
  std::size_t nesting_ = 0;
  MemberCache members_;
  std::array<TextCache<Regex>, 2> regexes_;  // By Regex::Case.
  std::map<Dialect, TextCache<syntax::Program>> templates_;
  std::map<Dialect, TextCache<syntax::Program>> template_pages_;
  std::map<Dialect, TextCache<syntax::Query>> queries_;
};

}  // namespace vaultq::engine
