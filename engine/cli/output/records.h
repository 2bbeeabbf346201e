// One line of the formats that have a header and the same cells in every row.
#pragma once

#include <span>
#include <string>

#include "engine/cli/output/format.h"
#include "vaultq/value.h"

namespace vaultq::cli {

// `format` is CSV, TSV or Markdown.
void AppendHeader(OutputFormat format, std::span<const std::string> names, std::string& out);
void AppendRecord(OutputFormat format, std::span<const std::string> names, const Value& row,
                  std::string& out);

}  // namespace vaultq::cli
