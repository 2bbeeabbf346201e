// `vaultq update`.
#include <fmt/core.h>

#include <charconv>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/edits.h"
#include "engine/cli/commands/query.h"

namespace vaultq::cli {
namespace {

std::vector<Change> ParseChanges(const Arguments& arguments) {
  List changes;
  for (const auto& [option, text] : arguments.changes) {
    Map change{{"change", option}};
    if (option == "set" || option == "compute") {
      const std::size_t equals = text.find('=');
      if (equals == 0 || equals == text.npos) {
        throw UsageError{fmt::format("--{} needs KEY={}, not '{}'", option,
                                     option == "set" ? "TEXT" : "EXPR", text)};
      }
      change.Set("key", text.substr(0, equals));
      change.Set("value", text.substr(equals + 1));
    } else if (option != "done" && option != "undone") {
      change.Set(option == "unset" ? "key" : "value", text);
    }
    changes.emplace_back(std::move(change));
  }
  return Must(ChangesFrom(changes));
}

std::optional<std::size_t> ParseExpected(const Arguments::Text& text) {
  if (!text) return std::nullopt;
  std::size_t count = 0;
  const char* const end = text->data() + text->size();
  if (const auto read = std::from_chars(text->data(), end, count);
      read.ec != std::errc() || read.ptr != end) {
    throw UsageError{fmt::format("--expect needs a number of rows, not '{}'", *text)};
  }
  return count;
}

}  // namespace

int RunUpdate(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.results || arguments.check || arguments.watch) {
    if (arguments.changes.empty() && !arguments.expect) return RunResults(session);
    throw UsageError{"--results, --check and --watch go with no change and no --expect"};
  }
  const bool has_query = arguments.operand || arguments.file;
  if (arguments.undo) {
    if (!has_query && arguments.changes.empty() && !arguments.expect) return Undo(session);
    throw UsageError{"--undo takes no query and no change"};
  }
  if (!has_query) throw UsageError{"update needs a query, or --undo"};
  if (arguments.changes.empty()) {
    throw UsageError{"update needs a change, such as --done or --set KEY=TEXT",
                     "see vaultq update --help"};
  }
  const std::vector<Change> changes = ParseChanges(arguments);
  const std::optional<std::size_t> expected = ParseExpected(arguments.expect);
  const Input input = session.Identify(session.ReadInput("query"));
  const Query query = PrepareQuery(session, input);
  return ShowOrWrite(session, [&] {
    const RunOptions options = session.RunOptionsFor(input.origin);
    return Must(EditorFor(session).Plan(query, changes, options, expected), input.origin);
  });
}

}  // namespace vaultq::cli
