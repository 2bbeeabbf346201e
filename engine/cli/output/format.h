// The values of --format.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>

namespace vaultq::cli {

// Ordered so that the formats of each command are a prefix: reports have the first three, values
// those up to TSV, and only rows that come from files have the last two.
enum class OutputFormat { kTable, kJson, kJsonl, kMarkdown, kCsv, kTsv, kPaths, kGrep };

inline constexpr std::string_view kFormatNames[] = {"table", "json", "jsonl", "markdown",
                                                    "csv",   "tsv",  "paths", "grep"};

constexpr std::span<const std::string_view> FormatsUpTo(OutputFormat last) {
  return {kFormatNames, static_cast<std::size_t>(last) + 1};
}

// `name` must be one of kFormatNames.
constexpr OutputFormat FormatNamed(std::string_view name) {
  return static_cast<OutputFormat>(std::ranges::find(kFormatNames, name) - kFormatNames);
}

constexpr bool IsJson(OutputFormat format) {
  return format == OutputFormat::kJson || format == OutputFormat::kJsonl;
}

}  // namespace vaultq::cli
