#include "engine/dialects/dataview/pages/csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/dialects/dataview/pages/fields.h"
#include "engine/dialects/dataview/pages/pages.h"
#include "engine/language/bounds.h"
#include "engine/query/exec/session.h"
#include "index/extract/extract.h"
#include "index/scan/file_names.h"
#include "index/scan/vault_file.h"
#include "index/text/lines.h"
#include "parser/dialects/dataview/lowering.h"
#include "parser/value/convert.h"

namespace vaultq::engine::dataview {
namespace {

class CsvRow final : public Row {
 public:
  CsvRow(std::string source, std::string id, Map fields)
      : source_(std::move(source)), id_(std::move(id)), fields_(std::move(fields)) {}

  std::optional<Value> Find(std::string_view name) const override {
    return name == syntax::dataview::kId ? Value(id_) : FindEntry(fields_, name);
  }
  Value ToValue() const override { return fields_; }

  const std::string& source() const { return source_; }

 private:
  std::string source_;  // As the query names it.
  std::string id_;
  Value fields_;
};

// The cells of the next line that is neither blank nor a comment, in RFC 4180's quoting. None at
// the end of the text.
std::vector<std::string> NextCells(std::string_view text, std::size_t& at) {
  while (at < text.size() && (text[at] == '\n' || text[at] == '#'))
    at = index::LineEnd(text, at) + 1;
  if (at >= text.size()) return {};
  std::vector<std::string> cells(1);
  for (bool in_quotes = false, at_start = true; at < text.size();) {
    const char c = text[at++];
    if (!in_quotes && c == '\n') break;
    const bool ends_cell = !in_quotes && c == ',';
    if (ends_cell) {
      cells.emplace_back();
    } else if (c != '"' || !(in_quotes || at_start)) {
      cells.back() += c;
    } else if (in_quotes && index::ByteAt(text, at) == '"') {
      cells.back() += text[at++];
    } else {
      in_quotes = !in_quotes;
    }
    at_start = ends_cell;
  }
  return cells;
}

Value CellValue(const std::string& cell) {
  if (cell.empty()) return {};
  if (cell == "true" || cell == "TRUE") return true;
  if (cell == "false" || cell == "FALSE") return false;
  const double number = Trim(cell).starts_with('+') ? NAN : DecimalToNumber(Trim(cell));
  return std::abs(number) < 0x1p53 ? number : FromFrontmatter(cell);
}

std::pair<std::string, std::string> FindAndRead(const std::string& path, const Context& context) {
  const File* page = LinksOf(context).Current();
  const std::string root = SessionOf(context).state().index.root();
  for (const std::string_view folder : {page ? index::FolderOf(page->path) : "", {}}) {
    const auto full = index::SimplifyPath(index::JoinPath(folder, path));
    const auto bytes = full ? index::ReadVaultFile(root, *full, context.limits()) : std::nullopt;
    std::vector<Diagnostic> ignored;
    if (full && bytes) return {*full, index::DecodePage(*bytes, ignored)};
  }
  throw Failure(Code::kNotFound, fmt::format("the vault has no file '{}'", path),
                "give its path from the current page's folder, or from the vault's root");
}

}  // namespace

std::vector<RowPtr> ReadCsv(const std::string& path, const Context& context) {
  const auto [found_at, text] = FindAndRead(path, context);
  std::size_t at = 0;
  const std::vector<std::string> keys = NextCells(text, at);
  std::vector<std::string> canonical_keys(keys.size());
  std::ranges::transform(keys, canonical_keys.begin(), CanonicalKey);

  std::vector<RowPtr> rows;
  std::size_t bytes = 0;
  for (std::vector<std::string> cells; !(cells = NextCells(text, at)).empty();) {
    Map fields;
    for (std::size_t i = 0; i < std::min(keys.size(), cells.size()); ++i) {
      const Value value = CellValue(cells[i]);
      fields.Set(keys[i], value);
      if (!fields.Find(canonical_keys[i])) fields.Set(canonical_keys[i], value);
    }
    rows.push_back(std::make_shared<CsvRow>(path, fmt::format("{}#{}", found_at, rows.size()),
                                            std::move(fields)));
    CheckBytes(bytes += rows.back()->ToValue().weight(), context.limits());
  }
  return rows;
}

bool IsRecordOf(const Row& row, std::string_view path) {
  const auto* record = dynamic_cast<const CsvRow*>(&row);
  return record != nullptr && record->source() == path;
}

}  // namespace vaultq::engine::dataview
