// The commands. Each gives its exit status, or throws CommandError or UsageError.
#pragma once

namespace vaultq::cli {

class Session;

int RunQuery(Session& session);
int RunEval(Session& session);
int RunTemplate(Session& session);
int RunIndex(Session& session);
int RunExplain(Session& session);
int RunSchema(Session& session);
int RunRender(Session& session);
int RunCheck(Session& session);
int RunUpdate(Session& session);
int RunResults(Session& session);  // update --results
int RunMove(Session& session);
int RunWatch(Session& session);
int RunRepl(Session& session);
int RunMcp(Session& session);
int RunCompletions(Session& session);

}  // namespace vaultq::cli
