// What every command works with: the arguments made sense of, the vault, and the two outputs.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "engine/cli/output/format.h"
#include "engine/cli/output/messages.h"
#include "engine/cli/output/stream.h"
#include "engine/cli/session/input.h"
#include "engine/cli/session/time_limit.h"
#include "engine/cli/usage/arguments.h"
#include "vaultq/vault.h"

namespace vaultq::cli {

class Session {
 public:
  // Touches no file. Throws UsageError.
  Session(const Arguments& arguments, Stream& out, Messages& messages);

  const Arguments& arguments() const { return arguments_; }
  Stream& out() const { return out_; }
  Messages& messages() const { return messages_; }
  // What --dialect or VAULTQ_DIALECT asks for, or else our own.
  Dialect dialect() const { return dialect_.value_or(Dialect::kVaultq); }
  // Other apps' languages have no templates, so beside them those are in our own.
  Dialect template_dialect() const {
    return dialect() >= Dialect::kDataview ? Dialect::kVaultq : dialect();
  }
  void set_dialect(Dialect dialect) { dialect_ = dialect; }

  // What --format or VAULTQ_FORMAT asks for, if anything.
  std::optional<OutputFormat> chosen_format() const { return format_; }
  // That, or else a table on a terminal and JSON lines elsewhere.
  OutputFormat format() const;

  // The argument, standard input or --file. `noun` is the origin of the first two.
  Input ReadInput(std::string_view noun) const;
  // `input` as a query in the chosen dialect, or else in the one that it is recognised as.
  Input Identify(Input input);
  // The argument as a name: from standard input, less the line break.
  std::string ReadName() const;

  // Good for preparing text. If the folder is unusable this is an empty vault, and the error is
  // kept for when something has to be read.
  const Vault& vault();
  // The vault, or CommandError if the folder is unusable or plainly no vault. Does not refresh.
  const Vault& UsableVault();

  std::optional<std::chrono::steady_clock::duration> timeout() const { return timeout_; }

  // What the command line sets, and no callbacks. Good for one run, as it holds the deadline.
  RunOptions plain_options() const;
  // Those, printing warnings, and refreshing once, when a run first needs the vault.
  RunOptions RunOptionsFor(std::string_view origin);

  // Updates the index, with a progress bar. Leaves the report's warnings to the caller.
  Result<RefreshReport> Refresh(RefreshOptions options = {});
  // Refreshes and prints the warnings, unless that was done or --no-refresh forbids it.
  Status RefreshOnce();
  // Makes the next run refresh again, and lets `cancellation` stop both.
  void StartOver(const Cancellation& cancellation);

 private:
  Status CheckUsable();

  const Arguments& arguments_;
  Stream& out_;
  Messages& messages_;
  std::optional<Dialect> dialect_;
  std::optional<OutputFormat> format_;
  RunOptions options_;
  std::optional<std::chrono::steady_clock::duration> timeout_;
  std::optional<Watchdog> watchdog_;
  std::optional<Vault> vault_;
  Status usable_;
  bool vault_in_doubt_ = false;
  bool refreshed_ = false;
};

}  // namespace vaultq::cli
