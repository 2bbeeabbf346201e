// The man page, as roff.
#include <fmt/core.h>

#include "engine/cli/output/text.h"
#include "engine/cli/usage/manual.h"
#include "vaultq/vault.h"

namespace vaultq::cli {
namespace {

constexpr std::string_view kDescription =
    "vaultq indexes the pages, tasks, items, links and attributes of a folder of Markdown notes, "
    "called a vault, and answers queries about them. Each command first brings the index up to "
    "date, reading only what changed. Only --write, --undo and --allow-writes let it change a "
    "note. Results go to "
    "standard output, and all else to standard error. With no command word the argument is a "
    "query; -- ends the options.";

// One line of text. Dashes and quotes are spelled out so that they can be pasted into a shell.
std::string Line(std::string_view text) {
  std::string roff = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    constexpr std::string_view kSpecial = "\\-'`~^";
    constexpr std::string_view kEscapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ti", "\\(ha"};
    const std::size_t special = kSpecial.find(c);
    roff += special != kSpecial.npos ? kEscapes[special] : std::string_view(&c, 1);
  }
  return roff + "\n";
}

std::string Entry(std::string_view term, std::string_view meaning) {
  return ".TP\n.B\n" + Line(term) + Line(meaning);
}

std::string CommandEntry(const Command& command) {
  std::string roff =
      Entry(Synopsis(command), fmt::format("{}. {}", command.summary, command.details));
  if (!command.formats.empty()) {
    roff += Line(fmt::format("Formats: {}.", Join(command.formats, ", ")));
  }
  roff += ".IP\n.EX\n";
  for (const std::string_view example : Split(command.examples, '\n')) roff += Line(example);
  return roff + ".EE\n";
}

std::string OptionEntry(const Option& option) {
  std::string roff = Entry(Synopsis(option), SummaryWithChoices(option, Commands().front()) + ".");
  if (!option.details.empty()) roff += Line(option.details);
  std::vector<std::string_view> takers;
  for (const Command& command : Commands()) {
    if (command.Takes(option)) takers.push_back(command.name);
  }
  if (2 * takers.size() <= Commands().size()) {
    roff += Line(fmt::format("For {}.", Join(takers, ", ")));
  }
  return roff;
}

}  // namespace

std::string ManPage() {
  std::string roff = fmt::format(".TH VAULTQ 1 \"\" \"vaultq {}\" \"User Commands\"\n", Version());
  roff += ".nh\n.ad l\n.SH NAME\n" + Line(fmt::format("vaultq - {}", kTagline));
  roff += ".SH SYNOPSIS\n.B vaultq\n[\\fICOMMAND\\fR] \\fIARGUMENT\\fR [\\fIOPTIONS\\fR]\n";
  roff += ".SH DESCRIPTION\n" + Line(kDescription);
  roff += ".SH COMMANDS\n";
  for (const Command& command : Commands()) roff += CommandEntry(command);
  roff += ".SH OPTIONS\n";
  for (const Option& option : Options()) roff += OptionEntry(option);
  roff += ".SH ENVIRONMENT\n";
  for (const Term& term : EnvironmentVariables()) roff += Entry(term.name, term.meaning);
  roff += ".SH EXIT STATUS\n";
  for (const Term& term : ExitStatuses()) roff += Entry(term.name, term.meaning);
  return roff;
}

}  // namespace vaultq::cli
