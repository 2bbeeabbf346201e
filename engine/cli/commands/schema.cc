// `vaultq schema`.
#include <fmt/core.h>

#include "engine/cli/base/errors.h"
#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/reports.h"
#include "engine/cli/output/row_writer.h"
#include "engine/cli/output/text.h"
#include "vaultq/to_value.h"

namespace vaultq::cli {
namespace {

// The common values as a cell shows them.
Value Examples(const AttributeInfo& attribute) {
  constexpr std::size_t kExampleWidth = 40;
  List examples;
  for (const auto& [value, count] : attribute.common) {
    std::string text = PrintableLine(CellText(value));
    if (value.is_text() && text.find_first_not_of(' ') == text.npos) text = ToJson(text);
    text = ClipEnd(text, kExampleWidth);
    examples.emplace_back(count > 1 ? fmt::format("{} ({})", text, count) : text);
  }
  return examples;
}

}  // namespace

void PrintSchema(Session& session, std::string_view source, OutputFormat format) {
  const RunOptions options = session.RunOptionsFor("source");
  List rows;
  if (source.empty()) {
    rows = ToValue(Must(session.vault().Sources(options))).list();
  } else {
    for (const AttributeInfo& info : Must(session.vault().Attributes(source, options), "source")) {
      Map row = ToValue(info).map();
      if (!IsJson(format)) row.Set("common", Examples(info));
      rows.emplace_back(std::move(row));
    }
  }
  PrintRows(rows, {format}, session.out());
}

int RunSchema(Session& session) {
  const bool has_source = session.arguments().operand.has_value();
  PrintSchema(session, has_source ? session.ReadName() : "", session.format());
  return kExitSuccess;
}

}  // namespace vaultq::cli
