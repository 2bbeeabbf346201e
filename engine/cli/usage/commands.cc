// The table of commands. A new command is a row here and one in kRunners, in main.cc.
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
     .timing = Timing::kAtAnyMoment,
     .summary = "Print the rows of a query (the default command)",
     .details = "Brings the index up to date first. A query is a source, which is a kind of object "
                "or a tag, then clauses: where, flatten, group by, having, order by, select, "
                "limit, offset, render. A Dataview query or the name of a .base file does as well, "
                "and -d tasks reads the Tasks plugin's language.",
     .examples = "vaultq 'task where not done order by deadline limit 10'\n"
                 "vaultq 'page where tags = @tag select name' --var tag=project\n"
                 "vaultq 'task where not done' --each '{{page}}: {{name}}'\n"
                 "vaultq 'page where status = \"draft\"' -0 | xargs -0 wc -w\n"
                 "vaultq 'TABLE author FROM #books SORT rating DESC'\n"
                 "vaultq -d tasks 'due before tomorrow'\n"
                 "vaultq Books.base --view Read"},
    {.name = "eval",
     .operand = "EXPRESSION",
     .groups = kRunsText,
     .formats = FormatsUpTo(OutputFormat::kTsv),
     .timing = Timing::kAtAnyMoment,
     .summary = "Print the value of an expression",
     .details = "Reads the vault only if the expression needs it.",
     .examples = "vaultq eval 'count({task where done}) / count({task})'\n"
                 "vaultq eval 'dateAdd(today, 2, \"weeks\")'"},
    {.name = "template",
     .operand = "TEXT",
     .groups = kRunsText,
     .formats = FormatsUpTo(OutputFormat::kMarkdown),
     .timing = Timing::kAtAnyMoment,
     .summary = "Print a rendered template",
     .details = "Adds no line break. Reads the vault only if the template needs it.",
     .examples = "vaultq template 'Open tasks: {{count({task where not done})}}'\n"
                 "vaultq template --file report.tmpl --page Projects/Garden"},
    {.name = "index",
     .groups = kVaultOptions | kLanguageOptions | kRebuildOption | kWatchOption,
     .formats = FormatsUpTo(OutputFormat::kJsonl),
     .timing = Timing::kAtAnyMoment,
     .summary = "Update the index and print what changed",
     .details = "The other commands do this by themselves, unless given --no-refresh. While "
                "`vaultq index --watch` runs they ask it, instead of looking at every file.",
     .examples = "vaultq index --rebuild\n"
                 "vaultq index --watch --vault ~/notes"},
    {.name = "explain",
     .operand = "QUERY",
     .groups = kRunsText,
     .formats = FormatsUpTo(OutputFormat::kJsonl),
     .timing = Timing::kAtAnyMoment,
     .summary = "Show how a query would run",
     .details = "Prints the SQL, SQLite's plan, and what is left to the evaluator and why.",
     .examples = "vaultq explain 'task where not done and name =~ /call/'"},
    {.name = "schema",
     .operand = "[SOURCE]",
     .groups = kReadsVault,
     .formats = FormatsUpTo(OutputFormat::kTsv),
     .timing = Timing::kAtAnyMoment,
     .summary = "List the sources, or the attributes of one",
     .details = "Sources come with their counts; attributes with their types, counts and most "
                "common values.",
     .examples = "vaultq schema\n"
                 "vaultq schema task"},
    {.name = "render",
     .operand = "[PAGE]",
     .operand_kind = ValueKind::kFile,
     .groups = kReadsVault | kOutOption | kBlocksOption,
     .formats = FormatsUpTo(OutputFormat::kMarkdown),
     .timing = Timing::kAtAnyMoment,
     .summary = "Print a page with the results of its live blocks",
     .details =
         "With --out and no PAGE, renders the whole vault and copies its attachments, writing only "
         "what changed. A block that fails stays as it is, with a warning and exit status 1.",
     .examples = "vaultq render Dashboard\n"
                 "vaultq render --out ../site --blocks all --plain"},
    {.name = "check",
     .groups = kReadsVault | kCheckOptions | kBlocksOption,
     .formats = FormatsUpTo(OutputFormat::kTsv),
     .timing = Timing::kAtAnyMoment,
     .summary = "List broken links, frontmatter and live blocks",
     .details =
         "Prints FILE:LINE: MESSAGE [KIND] for each problem, and exits with 1 if there is any.",
     .examples = "vaultq check --exclude 'Archive/'\n"
                 "vaultq check --ignore broken-link --format jsonl"},
    {.name = "update",
     .operand = "[QUERY]",
     .groups = kRunsText | kWriteOption | kUpdateOptions | kWatchOption,
     .formats = FormatsUpTo(OutputFormat::kJsonl),
     .yields_to_tag = true,
     .summary = "Change the tasks, items or pages that a query gives",
     .details = "Prints a diff, and changes files only with --write or --undo. Changes may be "
                "repeated and combined, and apply in the order given.",
     .examples = "vaultq update 'task where name =~ /passport/' --done\n"
                 "vaultq update 'task where deadline < today' --compute deadline=today\n"
                 "vaultq update 'page where status = \"draft\"' --set status=review --write\n"
                 "vaultq update --results --write\n"
                 "vaultq update --undo"},
    {.name = "mv",
     .operand = "OLD NEW",
     .operand_kind = ValueKind::kFile,
     .groups = kReadsVault | kWriteOption,
     .formats = FormatsUpTo(OutputFormat::kJsonl),
     .yields_to_tag = true,
     .takes_names = true,
     .summary = "Move a page, file or folder, and keep links to it right",
     .details = "Both names are from the vault's root. If NEW is a folder or ends in /, OLD moves "
                "into it. Prints a diff, and changes files only with --write.",
     .examples = "vaultq mv Inbox 'Notes/To sort'\n"
                 "vaultq mv Projects/Podcast Archive/ --write"},
    {.name = "watch",
     .operand = "QUERY",
     .groups = kVaultOptions | kLanguageOptions | kFileOption | kRowOptions,
     .formats = FormatsUpTo(OutputFormat::kGrep),
     .timing = Timing::kForEachRun,
     .summary = "Print a query's result, and again whenever it changes",
     .details = "Redraws a terminal. Elsewhere it prints each new result and then an empty line, "
                "which json and --count do without. Ctrl-C ends it.",
     .examples = "vaultq watch 'task where not done and deadline <= today'\n"
                 "vaultq watch 'task where not done' --count >> open-tasks.log"},
    {.name = "repl",
     .groups = kReadsVault,
     .formats = FormatsUpTo(OutputFormat::kGrep),
     .timing = Timing::kForEachRun,
     .summary = "Ask at a prompt, with history and completion",
     .details = "Takes queries and expressions; .help lists what else it can do.",
     .examples = "vaultq repl --vault ~/notes"},
    {.name = "mcp",
     .groups = kReadsVault | kAllowWritesOption,
     .timing = Timing::kForEachRun,
     .summary = "Serve the vault to an assistant",
     .details = "Speaks the Model Context Protocol on standard input and output, with the tools "
                "query, schema, read_page and search. It changes no note without --allow-writes.",
     .examples = "vaultq mcp --vault ~/notes"},
    {.name = "completions",
     .operand = "SHELL",
     .operand_kind = ValueKind::kShell,
     .summary = "Print the completion script for bash, zsh or fish",
     .details = "An installed vaultq has these in place already.",
     .examples = "source <(vaultq completions bash)\n"
                 "vaultq completions fish > ~/.config/fish/completions/vaultq.fish"},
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
