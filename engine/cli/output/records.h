// One line of the formats that have a header and the same cells in every row.
#pragma once

#include <span>
#include <string>

#include "engine/cli/output/format.h"
#include "engine/cli/output/stream.h"
#include "vaultq/value.h"

namespace vaultq::cli {

// `format` is CSV or TSV.
void PrintHeader(OutputFormat format, std::span<const std::string> names, Stream& out);
void PrintRecord(OutputFormat format, std::span<const std::string> names, const Value& row,
                 Stream& out);

}  // namespace vaultq::cli
