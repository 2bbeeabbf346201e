#include "engine/dialects/list.h"

#include <algorithm>

#include "engine/dialects/base/meaning.h"
#include "engine/dialects/dataview/meaning.h"
#include "engine/dialects/expressionish/meaning.h"
#include "engine/dialects/expresso/meaning.h"
#include "engine/dialects/tasks/meaning.h"
#include "engine/dialects/twig/meaning.h"
#include "engine/dialects/vaultq/meaning.h"
#include "parser/diagnostics.h"

namespace vaultq::engine {
namespace {

struct Entry {
  Dialect dialect;
  const Meaning& (*meaning)();
};

constexpr Entry kDialects[] = {
    {Dialect::kVaultq, VaultqMeaning},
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
