// The front end of the tasks dialect, whose grammar is in tasks/. It has only queries.
#include "parser/diagnostics.h"
#include "parser/dialects/front_ends.h"
#include "parser/dialects/tasks/query.h"

namespace vaultq::syntax {

std::shared_ptr<const Query> ReadTasksQuery(Parser& parser) {
  const Source& source = *parser.source();
  const tasks::Place start = {.file = source.file, .line = source.first_line};
  return std::make_shared<const Query>(
      tasks::ReadQuery(tasks::SplitInstructions(source.text, start), parser.limits()));
}

Expr RefuseTasksExpression(Parser& /*parser*/) {
  throw Failure(Code::kInvalidArgument, "the dialect tasks has no expressions");
}

}  // namespace vaultq::syntax
