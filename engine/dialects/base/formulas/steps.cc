// The functions that the steps of a view call.
#include <set>
#include <string>
#include <tuple>

#include "engine/dialects/base/formulas/functions.h"
#include "engine/dialects/base/values/text.h"
#include "engine/language/run.h"
#include "engine/query/exec/session.h"

namespace vaultq::engine::base {
namespace {

// Where cells have failed in this run.
struct WarnedPlaces {
  explicit WarnedPlaces(Session& /*session*/) {}

  std::set<std::tuple<std::string, int, int>> places;
};

// What the lambda gives; if it fails, null and a warning.
Value Cell(Call& call) {
  try {
    return call.run().Apply(call[0], {});
  } catch (const Failure& failure) {
    if (!IsAboutValues(failure)) throw;
    Diagnostic warning = failure.diagnostic();
    warning.severity = Severity::kWarning;
    warning.message += ", so the cell is empty";
    Session& session = SessionOf(call.context());
    auto& places = session.Local<WarnedPlaces>().places;
    if (places.emplace(warning.file, warning.line, warning.column).second) session.Warn(warning);
    return {};
  }
}

// What the values of one group share.
Value GroupText(const Value& value, const Context& context) {
  return value.is_null() ? value : TextOf(value, context);
}

// Where a group's key is in a list; null if nowhere.
Value PlaceAmong(Call& call) {
  const Value text = GroupText(call[0], call.context());
  const List& keys = call[1].list();
  for (std::size_t place = 0; place < keys.size(); ++place) {
    if (GroupText(keys[place], call.context()) == text) return place + 1;
  }
  return {};
}

constexpr Definition kOfSteps[] = {
    {"view/cell(e)", Cell, Dependence::kRow},
    {"view/groupText(x)", [](Call& call) { return GroupText(call[0], call.context()); }},
    // What a group is sorted by. Booleans become text, so that null is not taken for false.
    {"view/groupOrder(x)",
     [](Call& call) {
       return call[0].is_boolean() ? GroupText(call[0], call.context()) : call[0];
     }},
    {"view/placeAmong(x, y)", PlaceAmong},
};

}  // namespace

Definitions StepFunctions() { return kOfSteps; }

}  // namespace vaultq::engine::base
