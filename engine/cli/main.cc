// The vaultq program: runs one command, and turns its outcome into an exit status.
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <exception>

#include "engine/cli/errors.h"
#include "engine/cli/session.h"
#include "engine/cli/usage/manual.h"

namespace vaultq::cli {
namespace {

Verbosity VerbosityOf(const Arguments& arguments) {
  if (arguments.quiet) return Verbosity::kQuiet;
  return arguments.verbose ? Verbosity::kVerbose : Verbosity::kNormal;
}

int Dispatch(const Arguments& arguments, Stream& out, Messages& messages) {
  if (arguments.help) {
    PrintHelp(arguments.command_named ? arguments.command : nullptr, out);
  } else if (arguments.man) {
    out.Write(ManPage());
  } else if (arguments.version) {
    out.Write(fmt::format("vaultq {}\n", Version()));
  } else {
    Session session(arguments, out, messages);
    return arguments.command->run(session);
  }
  return kExitSuccess;
}

int Run(const Arguments& arguments) {
  Stream out(STDOUT_FILENO, arguments.color);
  Messages messages(VerbosityOf(arguments), arguments.color);
  int status = kExitError;
  try {
    status = Dispatch(arguments, out, messages);
    out.Flush();
    messages.EndWarnings();
  } catch (const CommandError& error) {
    out.Flush();
    messages.Error(error.diagnostic, error.origin);
  }
  // A reader that has seen enough, such as `head`, is no failure.
  if (out.error() == 0 || out.error() == EPIPE) return status;
  messages.Error({.message = fmt::format("cannot write the output: {}", strerror(out.error()))});
  return kExitError;
}

int Main(std::span<const char* const> words) {
  std::signal(SIGPIPE, SIG_IGN);
  if (words.empty()) {
    Stream err(STDERR_FILENO);
    PrintHelp(nullptr, err);
    return kExitUsage;
  }
  try {
    return Run(ParseArguments(words));
  } catch (const UsageError& error) {
    Messages().Error(
        {.message = error.message, .hint = error.hint.empty() ? "see vaultq --help" : error.hint});
    return kExitUsage;
  } catch (const std::bad_alloc&) {
    Messages().Error({.message = "out of memory"});
  } catch (const std::exception& error) {
    Messages().Error({.message = error.what()});
  }
  return kExitError;
}

}  // namespace
}  // namespace vaultq::cli

int main(int argc, char** argv) {
  return vaultq::cli::Main({argv + (argc > 0 ? 1 : 0), argv + argc});
}
