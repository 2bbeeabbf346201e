#include "engine/dialects/base/formulas/row.h"

#include <fmt/core.h>

#include <vector>

#include "engine/dialects/base/values/properties.h"
#include "engine/language/run.h"

namespace vaultq::engine::base {
namespace {

[[noreturn]] void FailUnknown(std::string_view name, const Formulas* formulas) {
  std::vector<std::string_view> names;
  if (formulas) {
    for (const auto& formula : *formulas) names.emplace_back(formula.first);
  }
  const std::optional<std::string_view> nearest = NearestName(name, names);
  throw Failure(Code::kUnknownName, fmt::format("no formula named '{}'", name),
                nearest ? fmt::format("try '{}'", *nearest) : "");
}

}  // namespace

const FileRow& FileRow::Of(const Context& context) {
  const auto* row = dynamic_cast<const FileRow*>(context.scope.row);
  if (!row) throw Failure(Code::kEvaluation, "this needs a row");
  return *row;
}

std::optional<Value> FileRow::Find(std::string_view name) const {
  const Value* property = FindMember(properties().map(), name);
  return property ? std::optional(*property) : std::nullopt;
}

Value FileRow::Formula(std::string_view name, const Context& context) const {
  if (!formulas_ || !formulas_->contains(name)) FailUnknown(name, formulas_);
  const syntax::Expr& formula = formulas_->find(name)->second;
  if (const std::size_t most = context.limits().syntax_depth; underway_ >= most) {
    throw Failure(LimitPassed("the nesting of formulas", "syntax_depth", most));
  }
  const auto [entry, is_new] = results_.try_emplace(&formula);
  auto& result = entry->second;
  if (is_new) {
    ++underway_;
    // No formula can catch a failure, so one in a circle fails whichever is asked first.
    try {
      result = context.run.Evaluate(
          formula, {.source = context.scope.source, .row = this, .in_query = true});
    } catch (const Failure& failure) {
      result = failure;
    }
    --underway_;
  }
  if (const auto* value = std::get_if<Value>(&result)) return *value;
  if (const auto* failure = std::get_if<Failure>(&result)) throw *failure;
  throw Failure(Code::kEvaluation, fmt::format("the formula '{}' depends on itself", name));
}

}  // namespace vaultq::engine::base
