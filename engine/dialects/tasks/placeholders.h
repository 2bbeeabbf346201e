// What `{{...}}` in an instruction stands for.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/dialects/tasks/settings.h"
#include "vaultq/value.h"

namespace vaultq::engine::tasks {

// The page that holds a query.
struct QueryFile {
  // A key of the frontmatter, in any case; null if there is none.
  Value Property(std::string_view key) const;

  std::string path;
  Map frontmatter;
};

// These throw a Failure without a position. `name` is what stands between the braces.
std::string PlaceholderText(std::string_view name, const std::optional<QueryFile>& file,
                            const Settings& settings);
const std::string& PresetText(std::string_view name, const Settings& settings);

}  // namespace vaultq::engine::tasks
