// `vaultq completions`.
#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/session/session.h"
#include "engine/cli/usage/manual.h"

namespace vaultq::cli {

int RunCompletions(Session& session) {
  session.out().Write(CompletionScript(session.ReadName()));
  return kExitSuccess;
}

}  // namespace vaultq::cli
