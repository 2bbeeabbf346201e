// Chooses what to show of rows.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/cli/output/table.h"
#include "vaultq/query.h"

namespace vaultq::cli {

struct Row {
  Value value;
  std::optional<Location> location;
};

// The keys of all rows, in first-seen order.
std::vector<std::string> AllKeys(std::span<const Row> rows);

std::vector<Column> NamedColumns(std::span<const Row> rows, std::span<const std::string> names);

// The layout's columns, less its headings. Of tasks: the box, the text, their dates and the place.
std::vector<Column> LaidOutColumns(std::span<const Row> rows, const Layout& layout);
std::vector<Heading> HeadingsOf(std::span<const Row> rows, const Layout& layout);

// For whole objects, the few attributes that tell most about their kind; for other maps, all keys.
std::vector<Column> UsefulColumns(std::span<const Row> rows);

// The text that best stands for a whole object.
std::string Headline(const Value& object);

}  // namespace vaultq::cli
