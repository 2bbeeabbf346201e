// Reads a page's list items and tasks into records.
#pragma once

#include <string_view>
#include <vector>

#include "engine/dialects/dataview/pages/fields.h"
#include "engine/dialects/obsidian/outline.h"
#include "index/views/view.h"

namespace vaultq::engine::dataview {

// A link as `outlinks` has it, not yet resolved.
Value Outlink(const obsidian::WrittenLink& written);

// In line order. The fields of the items that are no tasks are also added to `page_fields`.
std::vector<index::ViewRecord> ItemRecords(std::string_view path, const obsidian::Outline& outline,
                                           Fields& page_fields);

}  // namespace vaultq::engine::dataview
