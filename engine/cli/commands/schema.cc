// `vaultq schema`.
#include <fmt/core.h>

#include "engine/cli/commands/commands.h"
#include "engine/cli/commands/reports.h"
#include "engine/cli/errors.h"
#include "engine/cli/output/row_writer.h"
#include "engine/cli/output/text.h"

namespace vaultq::cli {
namespace {

Value Examples(const AttributeInfo& attribute, OutputFormat format) {
  constexpr std::size_t kExampleWidth = 40;
  List examples;
  for (const auto& [value, count] : attribute.common) {
    if (IsJson(format)) {
      examples.emplace_back(Map{{"value", value}, {"count", count}});
      continue;
    }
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
    for (const SourceInfo& info : Must(session.vault().Sources(options))) {
      rows.emplace_back(Map{
          {"source", info.name}, {"type", info.is_kind ? "kind" : "tag"}, {"count", info.count}});
    }
  } else {
    for (const AttributeInfo& info : Must(session.vault().Attributes(source, options), "source")) {
      List types;
      for (const Value::Type type : info.types) types.emplace_back(TypeName(type));
      rows.emplace_back(Map{{"attribute", info.name},
                            {"types", std::move(types)},
                            {"count", info.count},
                            {"common", Examples(info, format)}});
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
