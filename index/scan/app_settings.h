// The hidden files in which other apps keep settings that change what a query means.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace vaultq::index {

// Paths below the vault. Live queries run again when one of these changes.
inline constexpr std::string_view kTasksSettings =
    ".obsidian/plugins/obsidian-tasks-plugin/data.json";
inline constexpr std::string_view kAppSettings[] = {kTasksSettings};

// A hash of all of them as they are now.
std::int64_t HashAppSettings(const std::string& root);

// Whether `path` is one of them, or a folder on the way to one.
bool LeadsToAppSettings(std::string_view path);

}  // namespace vaultq::index
