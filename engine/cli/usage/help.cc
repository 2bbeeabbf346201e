// --help.
#include <fmt/core.h>

#include <algorithm>

#include "engine/cli/output/text.h"
#include "engine/cli/usage/manual.h"

namespace vaultq::cli {
namespace {

class HelpPrinter {
 public:
  explicit HelpPrinter(Stream& out) : out_(out) {
    if (out.is_terminal()) width_ = std::clamp<std::size_t>(out.size().columns, 50, 100);
  }

  void Heading(std::string_view text) {
    out_.Write(fmt::format("\n{}\n", out_.Paint(text, Color::kBold)));
  }
  void Paragraph(std::string_view text) { Wrap("", 0, text); }
  void Lines(std::string_view lines) {
    for (const std::string_view line : Split(lines, '\n')) out_.Write(fmt::format("  {}\n", line));
  }
  void Entry(std::string_view term, std::string_view meaning) {
    constexpr std::size_t kIndent = 25;
    Wrap(fmt::format("  {:<{}}", term, kIndent - 2), kIndent, meaning);
  }

 private:
  void Wrap(std::string line, std::size_t indent, std::string_view text) {
    for (const std::string_view word : Split(text, ' ')) {
      if (line.size() > indent && line.size() + 1 + word.size() > width_) {
        out_.Write(line + "\n");
        line.assign(indent, ' ');
      }
      line.append(line.size() > indent ? " " : "").append(word);
    }
    out_.Write(line + "\n");
  }

  Stream& out_;
  std::size_t width_ = 80;
};

void PrintOptions(const Command& command, bool in_detail, HelpPrinter& help) {
  help.Heading("Options:");
  for (const Option& option : Options()) {
    if (!command.Takes(option)) continue;
    std::string meaning = SummaryWithChoices(option, command);
    if (in_detail && !option.details.empty()) meaning.append(". ").append(option.details);
    help.Entry((option.letter != 0 ? "" : "    ") + Synopsis(option), meaning);
  }
}

}  // namespace

std::string Synopsis(const Command& command) {
  return fmt::format("{}{}{}", command.name, command.operand.empty() ? "" : " ", command.operand);
}

std::string Synopsis(const Option& option) {
  return fmt::format("{}--{}{}{}", option.letter != 0 ? fmt::format("-{}, ", option.letter) : "",
                     option.name, option.value.empty() ? "" : " ", option.value);
}

std::string SummaryWithChoices(const Option& option, const Command& command) {
  const Names choices = Choices(option.kind, command);
  return fmt::format("{}{}{}", option.summary, choices.empty() ? "" : ": ", Join(choices, ", "));
}

void PrintHelp(const Command* command, Stream& out) {
  HelpPrinter help(out);
  const Command& shown = command != nullptr ? *command : Commands().front();
  if (command != nullptr) {
    help.Paragraph(fmt::format("{}. {}", command->summary, command->details));
    help.Heading("Usage:");
    help.Lines(fmt::format("vaultq {} [OPTIONS]", Synopsis(*command)));
  } else {
    help.Paragraph(fmt::format("vaultq: {}", kTagline));
    help.Heading("Usage:");
    help.Lines("vaultq [COMMAND] ARGUMENT [OPTIONS]");
  }
  help.Heading("Examples:");
  help.Lines(shown.examples);
  if (command == nullptr) {
    help.Heading("Commands:");
    for (const Command& each : Commands()) help.Entry(Synopsis(each), each.summary);
  }
  PrintOptions(shown, /*in_detail=*/command != nullptr, help);
  if (command == nullptr) {
    out.Write("\n");
    help.Paragraph(
        "To see what you can ask, run 'vaultq schema'. For more on a command, run "
        "'vaultq COMMAND --help' or 'man vaultq'.");
  }
}

}  // namespace vaultq::cli
