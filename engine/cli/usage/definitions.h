// The one definition of commands and options. The parser, --help, the man page and the shell
// completions are all made from it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/cli/usage/arguments.h"

namespace vaultq::cli {

using Names = std::span<const std::string_view>;

// Each option is in one group, and a command takes whole groups.
enum OptionGroup : unsigned {
  kGeneralOptions = 1U << 0,
  kVaultOptions = 1U << 1,
  kRefreshOption = 1U << 2,
  kLanguageOptions = 1U << 3,
  kFormatOption = 1U << 4,
  kFileOption = 1U << 5,
  kRowOptions = 1U << 6,
  kRebuildOption = 1U << 7,
  kOutOption = 1U << 8,
  kWriteOption = 1U << 9,
  kUpdateOptions = 1U << 10,
  kCheckOptions = 1U << 11,
  kBlocksOption = 1U << 12,
  kWatchOption = 1U << 13,
  kAllowWritesOption = 1U << 14,
};

// What a value is, for checking and completing it.
enum class ValueKind {
  kText,
  kFile,
  kFolder,
  kFormat,
  kDialect,
  kColor,
  kProblem,
  kBlocks,
  kShell
};

// How --timeout ends a command.
enum class Timing {
  kAtSafePoints,  // Only where the library looks at the deadline, since it writes notes.
  kAtAnyMoment,
  kForEachRun,  // It does not: the command stays, and each of its queries gets that long.
};

struct Option {
  std::string_view name;  // Without dashes.
  char letter = 0;
  std::string_view value;  // Its placeholder; empty for a flag.
  ValueKind kind = ValueKind::kText;
  OptionGroup group = kGeneralOptions;
  std::variant<bool Arguments::*, Arguments::Text Arguments::*,
               std::vector<std::string> Arguments::*, std::vector<Arguments::Given> Arguments::*>
      target;
  std::string_view summary;
  std::string_view details;
};

struct Command {
  std::string_view name;
  std::string_view operand;  // Its placeholder, in brackets if optional; empty if there is none.
  ValueKind operand_kind = ValueKind::kText;
  unsigned groups = 0;  // Besides the general options, and --format if it has formats.
  Names formats;
  // Its name was a query for that tag in an earlier release, and alone it still is.
  bool yields_to_tag = false;
  bool takes_names = false;  // Several operands, which it checks itself.
  Timing timing = Timing::kAtSafePoints;
  std::string_view summary;
  std::string_view details;
  std::string_view examples;  // One a line.

  bool Takes(const Option& option) const;
};

// A name with its explanation.
struct Term {
  std::string_view name;
  std::string_view meaning;
};

std::span<const Command> Commands();  // The first is the default.
std::span<const Option> Options();
std::span<const Term> EnvironmentVariables();
std::span<const Term> ExitStatuses();

const Command* CommandNamed(std::string_view name);

// The values that `command` allows for `kind`; empty if any will do.
Names Choices(ValueKind kind, const Command& command);
std::string Join(Names names, std::string_view separator);

}  // namespace vaultq::cli
