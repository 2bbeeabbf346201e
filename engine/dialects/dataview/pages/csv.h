// The records of a CSV file as rows.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/language/meaning.h"
#include "parser/value/row.h"

namespace vaultq::engine::dataview {

// `path` is tried from the current page's folder, then from the root. Throws if it is missing.
std::vector<RowPtr> ReadCsv(const std::string& path, const Context& context);

// Whether `row` is one that ReadCsv gave for `path`.
bool IsRecordOf(const Row& row, std::string_view path);

}  // namespace vaultq::engine::dataview
