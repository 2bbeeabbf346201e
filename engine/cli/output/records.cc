// Quoting for CSV, TSV and Markdown, such that a note's text stays text in whatever reads them.
#include "engine/cli/output/records.h"

#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

// Spreadsheets may drop leading white space and quotes before they look for a formula.
bool LooksLikeFormula(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  const std::size_t start = text.find_first_not_of(" \t\r\n\"");
  return start != text.npos && std::string_view("=+-@").find(text[start]) != text.npos;
}

void AppendCsvCell(std::string_view text, bool is_alone, std::string& out) {
  // Readers skip an empty line. Where `;` or a tab parts cells, a formula could start after one.
  if (text.find_first_of(",\"\r\n;\t") == text.npos && !(is_alone && text.empty())) {
    out += text;
    return;
  }
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

void AppendTsvCell(std::string_view text, std::string& out) {
  constexpr std::string_view kSpecial = "\t\n\r\\";
  for (const char c : text) {
    if (const std::size_t special = kSpecial.find(c); special != kSpecial.npos) {
      out += {'\\', "tnr\\"[special]};
    } else {
      out += c;
    }
  }
}

void AppendMarkdownCell(std::string_view text, std::string& out) {
  std::size_t backslashes = 0;
  for (const char c : PrintableLine(text)) {
    // The text's own backslashes are doubled, or one of them would undo the pipe's.
    if (c == '|') out.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    out += c;
  }
}

template <typename ValueOf>
void AppendLine(OutputFormat format, std::span<const std::string> names, ValueOf value_of,
                std::string& out) {
  for (const std::string& name : names) {
    const Value& value = value_of(name);
    std::string text = CellText(value);
    if (format == OutputFormat::kMarkdown) {
      AppendMarkdownCell(text, out += "| ");
      out += &name == &names.back() ? " |" : " ";
      continue;
    }
    if (&name != &names.front()) out += format == OutputFormat::kCsv ? ',' : '\t';
    if (!value.is_number() && LooksLikeFormula(text)) text.insert(0, 1, '\'');
    if (format == OutputFormat::kCsv) {
      AppendCsvCell(text, names.size() == 1, out);
    } else {
      AppendTsvCell(text, out);
    }
  }
  out += '\n';
}

}  // namespace

void AppendHeader(OutputFormat format, std::span<const std::string> names, std::string& out) {
  if (names.empty()) return;
  const auto itself = [](const std::string& name) { return Value(name); };
  AppendLine(format, names, itself, out);
  const auto rule = [](const std::string&) { return Value("---"); };
  if (format == OutputFormat::kMarkdown) AppendLine(format, names, rule, out);
}

void AppendRecord(OutputFormat format, std::span<const std::string> names, const Value& row,
                  std::string& out) {
  const auto attribute = [&row](const std::string& name) -> const Value& { return row[name]; };
  AppendLine(format, names, attribute, out);
}

}  // namespace vaultq::cli
