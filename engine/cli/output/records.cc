// Quoting for CSV and TSV, such that a note's text stays text in whatever reads them.
#include "engine/cli/output/records.h"

#include <algorithm>
#include <cmath>

#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

bool StartsFormula(std::string_view text) {
  constexpr std::string_view kSigns[] = {"=", "+", "-", "@", "＝", "＋", "－", "＠"};
  return std::ranges::any_of(kSigns,
                             [text](std::string_view sign) { return text.starts_with(sign); });
}

// Puts an apostrophe wherever a cell could start with a formula. A spreadsheet that splits at `;`
// or at tabs ignores the quotes round a cell in mid-line, so one can start after each of `breaks`.
std::string Defused(std::string_view text, std::string_view breaks) {
  // Spreadsheets may drop white space and quotes before they look for a formula. Apostrophes are
  // skipped so that the text's own can be told from ours.
  constexpr std::string_view kSkipped = " \t\r\n\"'";
  std::string safe = text.starts_with('\t') || text.starts_with('\r') ? "'" : "";
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(breaks), text.size() - 1) + 1;
    const std::string_view part = text.substr(0, end);
    const std::size_t start = std::min(part.find_first_not_of(kSkipped), part.size());
    if (StartsFormula(part.substr(start)) && safe != "'") safe += '\'';
    safe += part;
    text.remove_prefix(end);
  }
  return safe;
}

void AppendQuoted(std::string_view text, std::string& out) {
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

std::string WithTsvEscapes(std::string_view text) {
  constexpr std::string_view kSpecial = "\t\n\r\\";
  std::string escaped;
  for (const char c : text) {
    if (const std::size_t special = kSpecial.find(c); special != kSpecial.npos) {
      escaped += {'\\', "tnr\\"[special]};
    } else {
      escaped += c;
    }
  }
  return escaped;
}

void AppendSpreadsheetCell(OutputFormat format, const Value& value, bool is_alone,
                           std::string& out) {
  const bool is_csv = format == OutputFormat::kCsv;
  std::string text = CellText(value);
  if (!value.is_number() || !std::isfinite(value.number())) {
    text = Defused(text, is_csv ? ";\t\r\n" : ";");
  }
  if (!is_csv) text = WithTsvEscapes(text);
  // Readers skip a blank line, and take a quote at a cell's start for their own, also in TSV.
  const std::size_t first = text.find_first_not_of(' ');
  const bool needs_quotes = first == text.npos ? is_alone
                            : is_csv           ? text.find_first_of(",\"\r\n;\t") != text.npos
                                               : text[first] == '"';
  if (needs_quotes) {
    AppendQuoted(text, out);
  } else {
    out += text;
  }
}

template <typename ValueOf>
void PrintLine(OutputFormat format, std::span<const std::string> names, ValueOf value_of,
               Stream& stream) {
  std::string& out = stream.buffer();
  const std::size_t start = out.size();
  for (const std::string& name : names) {
    if (&name != &names.front()) out += format == OutputFormat::kCsv ? ',' : '\t';
    AppendSpreadsheetCell(format, value_of(name), names.size() == 1, out);
  }
  if (stream.is_terminal()) out.replace(start, out.npos, PrintableLines(out.substr(start)));
  stream.Write("\n");
}

}  // namespace

void PrintHeader(OutputFormat format, std::span<const std::string> names, Stream& out) {
  if (names.empty()) return;
  const auto itself = [](const std::string& name) { return Value(name); };
  PrintLine(format, names, itself, out);
}

void PrintRecord(OutputFormat format, std::span<const std::string> names, const Value& row,
                 Stream& out) {
  const auto attribute = [&row](const std::string& name) -> const Value& { return row[name]; };
  PrintLine(format, names, attribute, out);
}

}  // namespace vaultq::cli
