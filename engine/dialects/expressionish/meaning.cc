#include "engine/dialects/expressionish/meaning.h"

#include "engine/dialects/expressionish/conditions.h"
#include "engine/dialects/vaultq/meaning.h"
#include "engine/language/bounds.h"
#include "engine/language/print.h"

namespace vaultq::engine {
namespace {

// All but null, false and "".
bool IsPresent(const Value& value) {
  if (value.is_boolean()) return value.boolean();
  return value.is_text() ? !value.text().empty() : !value.is_null();
}

// A text or number as it is, null as nothing, all else as JSON.
void Print(const Value& value, const Context& context, std::string& out) {
  if (value.is_text()) return AppendWithin(value.text(), context.limits(), out);
  out += value.is_null() || value.is_number() ? ToText(value) : ToJson(value);
  CheckBytes(out.size(), context.limits());
}

Callee FindFunction(std::string_view name) {
  static const BuiltinTable kConditions = {ConditionFunctions()};
  const Builtin* condition = kConditions.Find(name);
  return condition ? Callee{condition} : FindInLibrary(name);
}

}  // namespace

const Meaning& ExpressionishMeaning() {
  static const Meaning kMeaning = [] {
    Meaning meaning = VaultqMeaning();
    meaning.is_true = meaning.is_true_in_template = IsPresent;
    meaning.absent_name = FailOnUnknownVariable;
    meaning.print = Print;
    meaning.find_function = FindFunction;
    return meaning;
  }();
  return kMeaning;
}

}  // namespace vaultq::engine
