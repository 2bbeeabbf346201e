// What the dialect's grammar and its meaning agree on, beyond the tree.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace vaultq::syntax::dataview {

// The attribute under which a row gives its id, which is none of its fields.
inline constexpr std::string_view kId = "::id";

// Functions that no query can name. FROM is a filter made of the first five.
inline constexpr std::string_view kFromFolder = "from/folder";
inline constexpr std::string_view kFromTag = "from/tag";
inline constexpr std::string_view kFromLink = "from/link";
inline constexpr std::string_view kFromOutgoing = "from/outgoing";
inline constexpr std::string_view kFromCsv = "from/csv";
inline constexpr std::string_view kRowEntry = "row/entry";  // row[key], given a map of parameters.
inline constexpr std::string_view kLimitCount = "limit/count";
inline constexpr std::string_view kDateLiteral = "date/literal";

// Query::details.
struct Shape {
  enum class Type { kTable, kList, kTask, kCalendar };

  Type type = Type::kTable;
  std::vector<std::string> titles;  // Those of a TABLE's columns, in which a name may repeat.
  std::size_t groupings = 0;        // How many GROUP BYs it has.
  std::vector<std::string> csv_files;
  bool reads_pages = true;  // False if FROM names CSV files alone.
};

}  // namespace vaultq::syntax::dataview
