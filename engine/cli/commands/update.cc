// `vaultq update`.
#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/edits.h"

namespace vaultq::cli {

int RunUpdate(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.results || arguments.check || arguments.watch) return RunResults(session);
  if (arguments.undo && !arguments.operand && !arguments.file) return Undo(session);
  throw UsageError{"update needs --undo alone"};
}

}  // namespace vaultq::cli
