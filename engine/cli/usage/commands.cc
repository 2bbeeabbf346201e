// The table of commands. A new command is a row here and a function in commands/commands.h.
#include "engine/cli/commands/commands.h"

#include "engine/cli/output/format.h"
#include "engine/cli/usage/definitions.h"

namespace vaultq::cli {
namespace {

constexpr unsigned kReadsVault = kVaultOptions | kRefreshOption | kLanguageOptions;
constexpr unsigned kRunsText = kReadsVault | kFileOption;

constexpr Command kCommands[] = {
    {.name = "query",
     .operand = "QUERY",
     .groups = kRunsText | kRowOptions,
     .formats = FormatsUpTo(OutputFormat::kGrep),
     .run = RunQuery,
     .summary = "Print the rows of a query (the default command)",
     .details = "Brings the index up to date first. A query is a source, which is a kind of object "
                "or a tag, then clauses: where, flatten, group by, having, order by, select, "
                "limit, offset, render.",
     .examples = "vaultq 'task where not done order by deadline limit 10'\n"
                 "vaultq 'page where tags = @tag select name' --var tag=project\n"
                 "vaultq 'task where not done' --each '{{page}}: {{name}}'\n"
                 "vaultq 'page where status = \"draft\"' -0 | xargs -0 wc -w"},
    {.name = "eval",
     .operand = "EXPRESSION",
     .groups = kRunsText,
     .formats = FormatsUpTo(OutputFormat::kTsv),
     .run = RunEval,
     .summary = "Print the value of an expression",
     .details = "Reads the vault only if the expression needs it.",
     .examples = "vaultq eval 'count({task where done}) / count({task})'\n"
                 "vaultq eval 'dateAdd(today, 2, \"weeks\")'"},
    {.name = "template",
     .operand = "TEXT",
     .groups = kRunsText,
     .formats = FormatsUpTo(OutputFormat::kMarkdown),
     .run = RunTemplate,
     .summary = "Print a rendered template",
     .details = "Adds no line break. Reads the vault only if the template needs it.",
     .examples = "vaultq template 'Open tasks: {{count({task where not done})}}'\n"
                 "vaultq template --file report.tmpl --page Projects/Garden"},
    {.name = "index",
     .groups = kVaultOptions | kLanguageOptions | kRebuildOption,
     .formats = FormatsUpTo(OutputFormat::kJsonl),
     .run = RunIndex,
     .summary = "Update the index and print what changed",
     .details = "The other commands do this by themselves, unless given --no-refresh.",
     .examples = "vaultq index --rebuild"},
    {.name = "explain",
     .operand = "QUERY",
     .groups = kRunsText,
     .formats = FormatsUpTo(OutputFormat::kJsonl),
     .run = RunExplain,
     .summary = "Show how a query would run",
     .details = "Prints the SQL, SQLite's plan, and what is left to the evaluator and why.",
     .examples = "vaultq explain 'task where not done and name =~ /call/'"},
};

}  // namespace

std::span<const Command> Commands() { return kCommands; }

const Command* CommandNamed(std::string_view name) {
  for (const Command& command : kCommands) {
    if (command.name == name) return &command;
  }
  return nullptr;
}

bool Command::Takes(const Option& option) const {
  return (option.group & (groups | kGeneralOptions | (formats.empty() ? 0U : kFormatOption))) != 0;
}

}  // namespace vaultq::cli
