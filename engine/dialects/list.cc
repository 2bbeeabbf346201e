#include "engine/dialects/list.h"

#include <algorithm>

#include "engine/dialects/base/meaning.h"
#include "engine/dialects/dataview/meaning.h"
#include "engine/dialects/expressionish/meaning.h"
#include "engine/dialects/expresso/meaning.h"
#include "engine/dialects/tasks/meaning.h"
#include "engine/dialects/twig/meaning.h"
#include "engine/dialects/vaultq/advice/advice.h"
#include "engine/dialects/vaultq/meaning.h"
#include "parser/diagnostics.h"

namespace vaultq::engine {
namespace {

// Other dialects borrow from vaultq's meaning, but its advice is written in its own grammar.
const Meaning& AdvisedMeaning() {
  static const Meaning kAdvised = [] {
    Meaning meaning = VaultqMeaning();
    meaning.advisor = &advice::kAdvisor;
    return meaning;
  }();
  return kAdvised;
}

struct Entry {
  Dialect dialect;
  const Meaning& (*meaning)();
};

constexpr Entry kDialects[] = {
    {Dialect::kVaultq, AdvisedMeaning},
    {Dialect::kSilverBullet07, VaultqMeaning},  // Only its grammar differs.
    {Dialect::kTwig, TwigMeaning},
    {Dialect::kExpresso, ExpressoMeaning},
    {Dialect::kExpressionish, ExpressionishMeaning},
    {Dialect::kDataview, DataviewMeaning},
    {Dialect::kBase, BaseMeaning},
    {Dialect::kTasks, TasksMeaning},
};

}  // namespace

const Meaning& MeaningOf(Dialect dialect) {
  const auto* found = std::ranges::find(kDialects, dialect, &Entry::dialect);
  if (found == std::end(kDialects)) throw Failure(Code::kInvalidArgument, "no such dialect");
  return found->meaning();
}

}  // namespace vaultq::engine
