// The documents made from the definitions of commands and options.
#pragma once

#include <string>
#include <string_view>

#include "engine/cli/output/stream.h"
#include "engine/cli/usage/definitions.h"

namespace vaultq::cli {

inline constexpr std::string_view kTagline = "query a folder of Markdown notes";

// For one command, or for the program if `command` is null.
void PrintHelp(const Command* command, Stream& out);

std::string ManPage();

// `shell` is bash, zsh or fish.
std::string CompletionScript(std::string_view shell);

// "query QUERY"
std::string Synopsis(const Command& command);
// "-f, --format FORMAT"
std::string Synopsis(const Option& option);
// The option's summary, followed by its choices under `command`, if it has any.
std::string SummaryWithChoices(const Option& option, const Command& command);

}  // namespace vaultq::cli
