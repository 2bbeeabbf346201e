#include "tests/engine/eval_harness.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>

#include "engine/language/operators.h"
#include "parser/diagnostics.h"
#include "parser/dialects/parse.h"

namespace vaultq::engine {
namespace {

class StoredRow final : public Row {
 public:
  StoredRow(Notes& notes, Value attributes, std::optional<Value> content = {})
      : notes_(notes), attributes_(std::move(attributes)), content_(std::move(content)) {}

  std::optional<Value> Find(std::string_view name) const override {
    return name == "content" ? content_ : ValueRow(attributes_).Find(name);
  }
  Value ToValue() const override { return attributes_; }
  RowPtr Follow(std::string_view name) const override {
    return notes_.LookUpPage(ToText(attributes_[name]));
  }

 private:
  Notes& notes_;
  Value attributes_;
  std::optional<Value> content_;
};

}  // namespace

ScopedZone::ScopedZone(const char* zone) {
  if (const char* earlier = std::getenv("TZ")) earlier_ = earlier;
  setenv("TZ", zone, 1);
  tzset();
}

ScopedZone::~ScopedZone() {
  earlier_ ? setenv("TZ", earlier_->c_str(), 1) : unsetenv("TZ");
  tzset();
}

std::string Harness::Run(std::string_view text, bool is_template) {
  Evaluator evaluator(
      {.notes = *this,
       .functions = functions,
       .limits = limits,
       .now = std::chrono::sys_days(std::chrono::year(2025) / 3 / 14) + std::chrono::hours(12),
       .variables = variables,
       .page = [this] { return LookUpPage("Shed"); },
       .check_cancelled = check_cancelled,
       .keep_global = [this](auto name, const Value& value) { globals.Set(name, value); }});
  evaluator_ = &evaluator;
  try {
    const syntax::Program program = OrThrow((is_template ? ParseTemplate : ParseExpression)(
        text, {.dialect = dialect_, .limits = limits}));
    CheckCalls(program, functions);
    const StoredRow row(*this, object);
    const Value value =
        evaluator.Evaluate(program.root, {program.source.get(), &row, {}, in_query});
    return is_template ? value.text() : ToJson(value);
  } catch (const Failure& failure) {
    const Diagnostic& error = failure.diagnostic();
    return fmt::format("!{}{}{}:{} {}; {}", error.file, error.file.empty() ? "" : ":", error.line,
                       error.column, error.message, error.hint);
  }
}

std::string Harness::Json(std::string_view expression) { return Run(expression, false); }
std::string Harness::Render(std::string_view text) { return Run(text, true); }

void Harness::Check(Cases cases, bool is_template) {
  for (const auto& [text, expected] : cases) {
    const std::string actual = Run(text, is_template);
    const bool is_that_error = expected.starts_with('!') && actual.starts_with('!') &&
                               actual.find(expected.substr(1)) != std::string::npos;
    if (!is_that_error) {
      EXPECT_EQ(actual, expected) << text;
    }
  }
}

void Harness::CheckExpressions(Cases cases) { Check(cases, false); }
void Harness::CheckTemplates(Cases cases) { Check(cases, true); }

Value Harness::RunQuery(const std::shared_ptr<const syntax::Query>& query, const Scope& scope) {
  List rows;
  for (const auto& page : pages) {
    const RowPtr row = LookUpPage(page.first);
    const auto holds = [&](const syntax::Term& condition) {
      return IsTrue(
          evaluator_->Evaluate(condition.expr, {query->source.get(), row.get(), scope.row, true}));
    };
    const syntax::Step* where = query->Find(syntax::Step::Kind::kFilter);
    if (where == nullptr || where != query->steps.data() ||
        std::ranges::all_of(where->terms, holds))
      rows.push_back(row->AsValue());
  }
  return query->render ? Value(evaluator_->RenderRows(*query, rows)) : Value(rows);
}

std::size_t Harness::CountQuery(const std::shared_ptr<const syntax::Query>& query,
                                const Scope& scope) {
  ++queries_counted;
  return RunQuery(query, scope).list().size();
}

RowPtr Harness::LookUpPage(std::string_view reference) {
  if (!PageExists(reference)) return nullptr;
  const Map page = {{"name", reference},
                    {"tag", "page"},
                    {"file", std::string(reference) + ".md"},
                    {"status", reference == "Garden" ? "active" : "idea"}};
  return std::make_shared<StoredRow>(*this, page, ReadPage(reference));
}

std::string Harness::ReadPage(std::string_view reference) {
  if (!PageExists(reference)) throw Failure(Code::kNotFound, "no such page");
  return pages.Find(reference)->text();
}

bool Harness::Search(std::string_view phrase, std::string_view page) {
  return ReadPage(page).find(phrase) != std::string::npos;
}

}  // namespace vaultq::engine
