#include "tests/support/scratch_vault.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace vaultq::testing {

namespace fs = std::filesystem;

ScratchVault::ScratchVault() : folder_(fs::temp_directory_path() / "vaultq-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
  fs::create_directory(root());
}

ScratchVault::~ScratchVault() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

void ScratchVault::Write(const std::string& path, std::string_view text) const {
  const fs::path file = fs::path(root()) / path;
  fs::create_directories(file.parent_path());
  WriteWholeFile(file, text);
}

void ScratchVault::Move(const std::string& from, const std::string& to) const {
  const fs::path destination = fs::path(root()) / to;
  fs::create_directories(destination.parent_path());
  fs::rename(fs::path(root()) / from, destination);
}

void ScratchVault::Remove(const std::string& path) const {
  fs::remove_all(fs::path(root()) / path);
}

Vault ScratchVault::Open(OpenOptions options) const {
  if (options.index.empty()) options.index = index();
  return *Vault::Open(root(), std::move(options));
}

std::string ReadWholeFile(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

void WriteWholeFile(const std::string& path, std::string_view bytes) {
  if (!(std::ofstream(path, std::ios::binary) << bytes))
    throw std::runtime_error("cannot write " + path);
}

std::string Answer(const Vault& vault, std::string_view query, const RunOptions& options,
                   Dialect dialect) {
  const Result<Query> prepared = vault.Prepare(query, dialect);
  const Result<Value> result = prepared ? prepared->Evaluate(options) : prepared.error();
  return result ? ToJson(*result) : "error: " + result.error().message;
}

std::string DumpVault(const Vault& vault) {
  std::vector<std::string> queries = {
      "page select name, content, frontmatter, backlinks, outlinks"};
  std::string dump;
  for (const SourceInfo& source : *vault.Sources()) {
    dump += source.name + ' ' + std::to_string(source.count) + '\n';
    queries.push_back('`' + source.name + '`');
  }
  for (const std::string& query : queries) {
    const Value rows = *vault.Prepare(query)->Evaluate();
    for (const Value& row : rows.list()) dump += ToJson(row) + '\n';
  }
  for (const Diagnostic& problem : *vault.Check()) dump += Format(problem) + '\n';
  return dump;
}

}  // namespace vaultq::testing
