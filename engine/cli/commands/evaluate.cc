// `vaultq eval` and `vaultq template`.
#include "engine/cli/commands/evaluate.h"

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/output/row_writer.h"

namespace vaultq::cli {
namespace {

Value Evaluate(Session& session, Result<Expression> prepared, const std::string& origin) {
  const Expression expression = Must(std::move(prepared), origin);
  session.messages().Warn(expression.warnings(), origin);
  return Must(expression.Evaluate(session.RunOptionsFor(origin)), origin);
}

}  // namespace

Value EvaluateExpression(Session& session, const Input& input) {
  return Evaluate(session, session.vault().PrepareExpression(input.text, session.dialect()),
                  input.origin);
}

Value EvaluateTemplate(Session& session, const Input& input) {
  return Evaluate(session, session.vault().PrepareTemplate(input.text, session.template_dialect()),
                  input.origin);
}

void PrintRendered(Session& session, const std::string& text) {
  const bool as_json = session.arguments().format && IsJson(session.format());
  session.out().Write(as_json ? ToJson(text) + "\n" : text);
}

int RunEval(Session& session) {
  PrintValue(EvaluateExpression(session, session.ReadInput("expression")), session.format(),
             session.out());
  return kExitSuccess;
}

int RunTemplate(Session& session) {
  PrintRendered(session, ToText(EvaluateTemplate(session, session.ReadInput("template"))));
  return kExitSuccess;
}

}  // namespace vaultq::cli
