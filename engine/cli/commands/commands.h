// The commands. Each gives its exit status, or throws CommandError or UsageError.
#pragma once

namespace vaultq::cli {

class Session;

int RunQuery(Session& session);
int RunEval(Session& session);
int RunTemplate(Session& session);
int RunIndex(Session& session);
int RunExplain(Session& session);

}  // namespace vaultq::cli
