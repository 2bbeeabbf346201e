// A vault in a temporary folder, with its index beside it, for tests to fill and query.
#pragma once

#include <string>
#include <string_view>

#include "vaultq/vault.h"

namespace vaultq::testing {

class ScratchVault {
 public:
  ScratchVault();
  ScratchVault(const ScratchVault&) = delete;
  ~ScratchVault();

  std::string root() const { return folder_ + "/vault"; }
  std::string index() const { return folder_ + "/index.db"; }

  // These take paths below the vault, and make folders as needed.
  void Write(const std::string& path, std::string_view text) const;
  void Move(const std::string& from, const std::string& to) const;
  void Remove(const std::string& path) const;

  // With `index()`, unless the options name another.
  Vault Open(OpenOptions options = {}) const;

 private:
  std::string folder_;
};

std::string ReadWholeFile(const std::string& path);
void WriteWholeFile(const std::string& path, std::string_view bytes);

// The result of `query` as JSON, or "error: " and the message.
std::string Answer(const Vault& vault, std::string_view query, const RunOptions& options = {},
                   Dialect dialect = Dialect::kVaultq);

// All that queries can see in the vault, one object a line.
std::string DumpVault(const Vault& vault);

}  // namespace vaultq::testing
