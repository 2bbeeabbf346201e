#include "index/store/warnings.h"

namespace vaultq::index {

void ReplaceWarnings(Database& database, Id file, const std::vector<Diagnostic>& warnings) {
  database.Run("DELETE FROM warning WHERE id BETWEEN ? AND ?", file, LastIdOf(file));
  Id id = file;
  for (const Diagnostic& warning : warnings) {
    if (id > LastIdOf(file)) break;
    database.Run("INSERT INTO warning VALUES (?, ?, ?, ?, ?, ?, ?)", id++, warning.file,
                 warning.line, static_cast<int>(warning.code), warning.message, warning.hint,
                 static_cast<int>(warning.kind));
  }
}

std::vector<Diagnostic> ReadWarnings(Database& database, Id first, Id last) {
  std::vector<Diagnostic> warnings;
  Statement row = database.Prepare(
      "SELECT code, message, hint, file, line, kind FROM warning WHERE id BETWEEN ? AND ?", first,
      last);
  while (row.Step()) {
    warnings.push_back({.code = static_cast<Code>(row.Integer(0)),
                        .severity = Severity::kWarning,
                        .message = std::string(row.Bytes(1)),
                        .hint = std::string(row.Bytes(2)),
                        .file = std::string(row.Bytes(3)),
                        .line = static_cast<int>(row.Integer(4)),
                        .kind = static_cast<ProblemKind>(row.Integer(5))});
  }
  return warnings;
}

}  // namespace vaultq::index
